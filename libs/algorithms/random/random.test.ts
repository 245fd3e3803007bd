import { Random } from './random.js';

const draws = (count, draw) => Array.from({ length: count }, draw) as number[];

test('follows the xoshiro128** reference sequence', () => {
  const random = new Random(1, 2, 3, 4);
  expect(draws(5, () => random.uint32())).toEqual([11520, 0, 5927040, 70819200, 2031721883]);
});

test.each([3, 3 * 2 ** 30, 3 * 2 ** 51])('below(%d) fills each third equally', (bound) => {
  const random = Random.fromSeed(1);
  const counts = [0, 0, 0];
  for (const value of draws(30_000, () => random.below(bound))) {
    counts[Math.floor(value / (bound / 3))]++;
  }
  for (const count of counts) expect(Math.abs(count - 10_000)).toBeLessThan(330);
});

test('every subset is equally likely', () => {
  const random = Random.fromSeed(2);
  const counts = new Map();
  for (const subset of draws(20_000, () => random.subset(5, 2).join())) {
    counts.set(subset, (counts.get(subset) ?? 0) + 1);
  }
  expect(counts.size).toBe(10);
  for (const count of counts.values()) expect(Math.abs(count - 2000)).toBeLessThan(170);
});

test('normals have the normal tails', () => {
  const random = Random.fromSeed(3);
  const values = draws(100_000, () => random.normal());
  expect(values.filter((x) => x > 1).length / values.length).toBeCloseTo(0.1587, 2);
  expect(values.filter((x) => x < -1.96).length / values.length).toBeCloseTo(0.025, 2);
});

test.each([
  [1, 1],
  [32, 32],
  [33, 5],
  [1000, 400],
  [6400, 100],
  [6401, 100],
])("a subset of %d, of size %d, is what Floyd's method draws", (n, size) => {
  const [random, chosen] = [Random.fromSeed(4), new Set<number>()];
  for (let last = n - size; last < n; last++) {
    const candidate = random.below(last + 1);
    chosen.add(chosen.has(candidate) ? last : candidate);
  }
  expect(Random.fromSeed(4).subset(n, size)).toEqual([...chosen].sort((a, b) => a - b));
});
