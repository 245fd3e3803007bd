import { hasSurelyEnded } from './holder.js';

const HERE = { machine: 'login1', system: 's1', boot: 'b1', pids: 'p1', ownDisk: false };
const OTHER = { machine: 'node7', system: 's2', boot: 'b2' };

test.each([
  ['this machine, without locks', {}, {}, false, true],
  ['this machine, before a restart', { boot: 'b0' }, {}, false, true],
  ['a container of this machine', { machine: 'c', pids: 'p2' }, {}, true, true],
  ['a container of this machine, without locks', { machine: 'c', pids: 'p2' }, {}, false, false],
  [
    'a container, after the lock was deleted',
    { pids: 'p2', inodes: [1, 2] },
    { inodes: [1, 3] },
    true,
    false,
  ],
  [
    'a container that held the original of this copy',
    { pids: 'p2', inodes: [1, 2] },
    { inodes: [4, 3] },
    true,
    true,
  ],
  ['another machine, on NFS', OTHER, {}, true, false],
  ['another machine of the same name', { system: 's2', boot: 'b2' }, {}, true, false],
  ['another machine from the same image', { machine: 'node7', boot: 'b2' }, {}, true, false],
  ['the NFS server', { ...OTHER, ownDisk: true }, {}, true, false],
  ['a client of this NFS server', OTHER, { ownDisk: true }, true, false],
  [
    'the machine that the folder was copied from',
    { ...OTHER, ownDisk: true },
    { ownDisk: true },
    true,
    true,
  ],
])('whether a silent holder has surely ended: %s', (_, holder, here, locks, expected) => {
  expect(hasSurelyEnded({ ...HERE, ...holder }, { ...HERE, ...here }, locks)).toBe(expected);
});
