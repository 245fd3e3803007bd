import fc from 'fast-check';
import { toSparse } from '../linalg/sparse-vector.js';
import { measureAccuracy } from './accuracy.js';

const measure = (x, estimate, k, noise = 0) =>
  measureAccuracy(toSparse(Float64Array.from(x)), toSparse(Float64Array.from(estimate)), k, noise);

test('the constants are errors over the tail, in each pair of norms', () => {
  // The tail is (3, −4) and the error (1, −2, −3, 4, 0, 0, 0, 0) on the first four places.
  const accuracy = measure([10, 20, 3, -4, 30, 40, 0], [11, 18, 0, 0, 30, 40, 0], 4);
  const error2 = Math.sqrt(30);
  expect(accuracy.constants).toEqual({
    l1_l1: 10 / 7,
    l2_l1: error2 / 3.5,
    l2_l2: error2 / 5,
    linf_l1: 4 / 1.75,
    linf_l2: 4 / 2.5,
  });
  expect(accuracy.relativeError).toBeCloseTo(error2 / 55, 14);
  expect(accuracy).toMatchObject({ precision: 1, recall: 1, sameHead: true });
});

test('noise counts as tail', () => {
  const { constants, snrDb } = measure([6, 8], [6, 9], 2, 0.05);
  expect(constants!.l2_l2).toBeCloseTo(2, 14);
  expect(constants!.l1_l1).toBeCloseTo(Math.SQRT2, 14);
  expect(snrDb).toBeCloseTo(20, 12);
});

test('support figures ignore rounding dust, and the head must be the largest', () => {
  expect(measure([1, 1, 0, 0, 0], [1, 0, 1, 1, 1e-15], 2)).toMatchObject({
    precision: 1 / 3,
    recall: 0.5,
    sameHead: false,
  });
  expect(measure([1, 1, 0], [1, 0.1, 0.2], 2)).toMatchObject({ recall: 1, sameHead: false });
  expect(measure([1, 1, 0], [1, 0.3, 0.2], 2)).toMatchObject({ recall: 1, sameHead: true });
});

test('the head is the same exactly when a stable sort puts it first', () => {
  const entries = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 6, maxLength: 6 });
  const head = (v, k) =>
    [...v.keys()]
      .filter((j) => v[j] !== 0)
      .sort((a, b) => Math.abs(v[b]) - Math.abs(v[a]))
      .slice(0, k);
  fc.assert(
    fc.property(entries, entries, fc.nat(6), (x, estimate, k) => {
      const expected = head(x, k).every((j) => head(estimate, k).includes(j));
      expect(measure(x, estimate, k).sameHead).toBe(expected);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('exact recovery and the zero signal have finite figures', () => {
  const perfect = { relativeError: 0, snrDb: 300, precision: 1, recall: 1, constants: undefined };
  expect(measure([0, 2], [0, 2], 1)).toMatchObject(perfect);
  expect(measure([0, 0], [0, 0], 0)).toMatchObject(perfect);
  expect(measure([0, 0], [3, 4], 0).relativeError).toBe(5);
});
