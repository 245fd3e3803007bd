import { jest } from '@jest/globals';
import { explainedInSum } from './deadline.js';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test('reads that trickle are explained once, and the time between them does not count', async () => {
  const explain = jest.fn();
  const awaited = explainedInSum(explain, 5000);
  const counts = [];
  for (let read = 0; read < 5; read++) {
    const done = awaited(new Promise((resolve) => setTimeout(resolve, 2000)));
    await jest.advanceTimersByTimeAsync(60_000);
    await done;
    counts.push(explain.mock.calls.length);
  }
  expect(counts).toEqual([0, 0, 1, 1, 1]);
});
