import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { Grouper } from './grouper.js';

/** A grouper whose groups end when the test says so. */
function heldGrouper(settings) {
  const started = [];
  const run = (items) =>
    new Promise((resolve, reject) =>
      started.push({ items, end: () => resolve(items.map((item) => -item)), reject }),
    );
  return { grouper: new Grouper({ ...settings, run }), started };
}

test('an item runs at once when a lane is free, and those that waited run together', async () => {
  const { grouper, started } = heldGrouper({ lanes: 2 });
  const results = [1, 2, 3, 4].map((item) => grouper.add(item));
  expect(started.map(({ items }) => items)).toEqual([[1], [2]]);
  started[1].end();
  await results[1];
  expect(started[2].items).toEqual([3, 4]);
  started[2].end();
  started[0].end();
  expect(await Promise.all(results)).toEqual([-1, -2, -3, -4]);
});

test('a group that fails rejects its own items, and no others', async () => {
  const { grouper, started } = heldGrouper({ lanes: 1 });
  const [first, second] = [grouper.add(1), grouper.add(2)];
  started[0].reject(new Error('refused'));
  await expect(first).rejects.toThrow('refused');
  started[1].end();
  expect(await second).toBe(-2);
});

test('items that come within the spacing wait for its end, though lanes are free', async () => {
  const groups = [];
  const run = async (items) => (groups.push(items), items);
  const grouper = new Grouper({ lanes: 3, spacingMs: 1, run });
  await Promise.all([1, 2, 3].map((item) => grouper.add(item)));
  expect(groups).toEqual([[1], [2, 3]]);
});

test('every item gets its own result once, within the lanes and with items that fit it', async () => {
  const arrival = fc.record({ colour: fc.nat(2), pausesFirst: fc.boolean() });
  const property = fc.asyncProperty(
    fc.array(arrival, { maxLength: 40 }),
    fc.integer({ min: 1, max: 3 }),
    fc.nat(1),
    async (arrivals, lanes, spacingMs) => {
      const groups = [];
      let running = 0;
      const grouper = new Grouper({
        lanes,
        spacingMs,
        fits: (item, group) => item.colour === group[0].colour && group.length < 4,
        async run(items) {
          expect(++running).toBeLessThanOrEqual(lanes);
          groups.push([...items]);
          await setImmediate();
          running--;
          return items.map(({ index }) => index);
        },
      });
      const results = [];
      for (const [index, { colour, pausesFirst }] of arrivals.entries()) {
        if (pausesFirst) await setImmediate();
        results.push(grouper.add({ index, colour }));
      }
      expect(await Promise.all(results)).toEqual([...arrivals.keys()]);
      expect(groups.flat()).toHaveLength(arrivals.length);
      for (const group of groups) {
        expect(new Set(group.map(({ colour }) => colour)).size).toBe(1);
        expect(group.length).toBeLessThanOrEqual(4);
      }
    },
  );
  await fc.assert(property, { seed: 1 });
});
