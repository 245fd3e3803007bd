import { allocate, onHeap, withScratch } from '../kernels/heap.js';
import { Random } from '../random/random.js';
import { planFft } from './fft.js';
import { directDft, independentFft, largestGap } from './testing/dense-dft.js';

function randomSignal(n: number) {
  const random = Random.fromSeed(n);
  return Float64Array.from({ length: 2 * n }, () => random.normal());
}

test('every length to 130, and some with mixed and large factors, follows the definition', () => {
  const lengths = Array.from({ length: 130 }, (_, i) => i + 1);
  for (const n of [...lengths, 343, 509, 625, 729, 899, 1000, 1001, 1018]) {
    const x = randomSignal(n);
    const plan = planFft(n);
    expect(largestGap(plan.forward(x.slice()), directDft(x))).toBeLessThan(1e-11);
    expect(largestGap(plan.quicker().forward(x.slice()), directDft(x))).toBeLessThan(1e-11);
    expect(largestGap(plan.backward(onHeap(x)), directDft(x, 1))).toBeLessThan(1e-11);
  }
});

test.each([2 ** 13, 2 ** 16])('length %i agrees with fft.js', (n) => {
  const x = randomSignal(n);
  expect(largestGap(planFft(n).forward(x.slice()), independentFft(x))).toBeLessThan(1e-11);
});

test.each([20_000, 65_537])('a round trip of length %i loses only rounding', (n) => {
  const x = randomSignal(n);
  const plan = planFft(n);
  const back = plan.backward(plan.forward(x.slice())).map((value) => value / n);
  expect(largestGap(back, x)).toBeLessThan(2e-14);
});

test.each([96, 211])('a cached plan of length %i survives the reuse of the heap', (n) => {
  const transform = () => withScratch(() => planFft(n).forward(randomSignal(n)));
  const first = transform();
  withScratch(() => allocate(100 * n).fill(NaN));
  expect(transform()).toEqual(first);
});

test('wrong lengths are refused', () => {
  expect(() => planFft(0)).toThrow('length 0');
  expect(() => planFft(8).forward(new Float64Array(8))).toThrow('needs 16 numbers');
});
