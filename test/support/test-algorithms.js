// Solvers that take a set time, or misbehave, for testing the runner.
import { appendFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const correlate = ({ A, y }) => ({ estimate: A.multiplyTransposed(y) });

const MISDEEDS = {
  throw() {
    throw new Error('thrown on purpose');
  },
  loop() {
    for (;;);
  },
  exit: () => process.exit(3),
  exhaust() {
    for (const hoard = []; ;) hoard.push(new Array(1e6).fill(0.5));
  },
  kill: () => process.kill(process.pid, 'SIGKILL'),
  none() {},
};

export default [
  {
    kind: 'recovery',
    name: 'waits',
    options: { ms: 10, blocking: false },
    async solve(input) {
      const { ms, blocking } = input.options;
      // A measurement tells one trial from another.
      if (process.env.STARTS_FILE) appendFileSync(process.env.STARTS_FILE, `${input.y[0]}\n`);
      if (process.env.TEST_NO_WAITING) return correlate(input);
      if (blocking) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      else await setTimeout(ms);
      return correlate(input);
    },
  },
  {
    kind: 'recovery',
    name: 'misbehaves',
    version: Number(process.env.TEST_VERSION ?? 1),
    options: { how: { default: 'none', choices: Object.keys(MISDEEDS) } },
    metrics: { chosen: { type: 'boolean', description: 'The trial is one that misbehaves.' } },
    solve(input) {
      const chosen = input.random.below(8) === 0;
      if (chosen) MISDEEDS[input.options.how]();
      return { ...correlate(input), metrics: { chosen } };
    },
  },
];
