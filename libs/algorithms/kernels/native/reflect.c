// `factorReflect` of ../assembly/factor.ts, four rows at a time.
#include "four-columns.h"

typedef struct {
  const double *v, *w, *u;
  double *p;
} Vectors;

/** Adds the pairs of each row's products one after another. */
INLINE Sums addPairs(Sums sums, Four p) {
  Wide evenAB = evenPairs(p.of[0], p.of[1]), oddAB = oddPairs(p.of[0], p.of[1]);
  Wide evenCD = evenPairs(p.of[2], p.of[3]), oddCD = oddPairs(p.of[2], p.of[3]);
#if LANES == 8
  Wide half = sums.pairs[0] + evenPairs(evenAB, evenCD) + evenPairs(oddAB, oddCD);
  return (Sums){{half + oddPairs(evenAB, evenCD) + oddPairs(oddAB, oddCD)}};
#else
  return (Sums){{sums.pairs[0] + evenAB + oddAB, sums.pairs[1] + evenCD + oddCD}};
#endif
}

/** The first `length` entries of rows `first` to `first` + 3. */
INLINE Sums reflectFour(double *c, ptrdiff_t stride, int first, int length, Vectors of) {
  Four v = weightsOf(of.v + first, 4, 1), w = weightsOf(of.w + first, 4, 1);
  Four u = weightsOf(of.u + first, 4, 1);
  Sums sums = {0};
  for (ptrdiff_t at = 0; at < length; at += LANES) {
    Wide vs = load(of.v + at), ws = load(of.w + at), us = load(of.u + at), ps = load(of.p + at);
    Four products;
    UNROLLED_FOR (int i = 0; i < 4; i++) {
      double *place = c + (first + i) * stride + at;
      Wide entries = load(place) - (v.of[i] * ws + w.of[i] * vs);
      store(place, entries);
      products.of[i] = entries * us;
      ps += entries * u.of[i];
    }
    store(of.p + at, ps);
    sums = addPairs(sums, products);
  }
  return sums;
}

/** Row i from entry `at` to the diagonal, given the sums so far. */
INLINE void finishRow(double *row, int i, int at, Pair sums, Vectors of) {
  double vi = of.v[i], wi = of.w[i], ui = of.u[i];
  for (; at < (i & ~1); at += 2) {
    Pair entries = pairAt(row + at) - (vi * pairAt(of.w + at) + wi * pairAt(of.v + at));
    *(Pair *)(row + at) = entries;
    sums += entries * pairAt(of.u + at);
    *(Pair *)(of.p + at) += entries * ui;
  }
  double sum = sums[0] + sums[1];
  for (; at <= i; at++) {
    row[at] -= vi * of.w[at] + wi * of.v[at];
    sum += row[at] * of.u[at];
    if (at < i) of.p[at] += row[at] * ui;
  }
  of.p[i] = sum;
}

void factorReflect(double *c, int32_t stride, int32_t size, double *v, double *w, double *u,
                   double *p) {
  Vectors of = {v, w, u, p};
  ptrdiff_t first = 0;
  for (; first + 4 <= size; first += 4) {
    int shared = first & -LANES;
    Sums sums = reflectFour(c, stride, first, shared, of);
    UNROLLED_FOR (int i = 0; i < 4; i++)
      finishRow(c + (first + i) * stride, first + i, shared, sumsOf(sums, i), of);
  }
  for (; first < size; first++) finishRow(c + first * stride, first, 0, (Pair){0}, of);
}
