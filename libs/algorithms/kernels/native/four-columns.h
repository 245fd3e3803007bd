// Four columns at a time, as in ../assembly/inline/column-dots.ts and ../assembly/dense.ts.
#pragma once
#include "wide.h"

typedef struct {
  const double *at[4];
} Columns;
typedef struct {
  Wide of[4];
} Four;
/** A pair of running sums for each column. */
typedef struct {
  Wide pairs[4 / PAIRS];
} Sums;

/** The listed columns from position `first` on. A short group repeats its last column. */
INLINE Columns groupAt(const double *matrix, ptrdiff_t stride, const int32_t *list, int first,
                       int count) {
  Columns group;
  UNROLLED_FOR (int i = 0; i < 4; i++)
    group.at[i] = matrix + listed(list, least(first + i, count - 1)) * stride;
  return group;
}

/** Each column's next `lanes` rows, times v. */
INLINE Four productsAt(Columns group, ptrdiff_t row, int lanes, Wide v) {
  Four products;
  UNROLLED_FOR (int i = 0; i < 4; i++) products.of[i] = loadPart(group.at[i] + row, lanes) * v;
  return products;
}

/** Adds each run of four products as two pairs, the runs in order or `backwards`. */
INLINE Sums addProducts(Sums sums, Four p, int backwards) {
  Wide ab = evenPairs(p.of[0], p.of[1]) + oddPairs(p.of[0], p.of[1]);
  Wide cd = evenPairs(p.of[2], p.of[3]) + oddPairs(p.of[2], p.of[3]);
#if LANES == 8
  Wide early = evenPairs(ab, cd), late = oddPairs(ab, cd);
  return (Sums){{backwards ? sums.pairs[0] + late + early : sums.pairs[0] + early + late}};
#else
  (void)backwards;
  return (Sums){{sums.pairs[0] + ab, sums.pairs[1] + cd}};
#endif
}

INLINE Pair sumsOf(Sums sums, int column) {
  Wide pairs = sums.pairs[column / PAIRS];
  return (Pair){pairs[2 * (column % PAIRS)], pairs[2 * (column % PAIRS) + 1]};
}

/** The four inner products with r, given the sums over all whole runs of four rows. */
INLINE void finishDots(Sums sums, Columns group, int rows, const double *r, double dots[4]) {
  UNROLLED_FOR (int i = 0; i < 4; i++) {
    double dot = sumsOf(sums, i)[0] + sumsOf(sums, i)[1];
    for (int row = rows & ~3; row < rows; row++) dot += r[row] * group.at[i][row];
    dots[i] = dot;
  }
}

INLINE void fourDots(Columns group, int rows, const double *r, double dots[4]) {
  Sums sums = {0};
  ptrdiff_t row = 0;
  for (; row + LANES <= rows; row += LANES)
    sums = addProducts(sums, productsAt(group, row, LANES, load(r + row)), 0);
  if (row + 4 <= rows) sums = addProducts(sums, productsAt(group, row, 4, loadPart(r + row, 4)), 0);
  finishDots(sums, group, rows, r, dots);
}

/** The weights of a group, with zeros for the columns that it repeats. */
INLINE Four weightsOf(const double *weights, int count, double factor) {
  Four splats;
  UNROLLED_FOR (int i = 0; i < 4; i++) splats.of[i] = splat(factor * (i < count ? weights[i] : 0));
  return splats;
}

/** Adds the weighted columns to `lanes` rows of `out`, and returns those rows. */
INLINE Wide addWeightedAt(Columns group, Four weights, ptrdiff_t row, int lanes, double *out) {
  Wide terms[4];
  UNROLLED_FOR (int i = 0; i < 4; i++)
    terms[i] = loadPart(group.at[i] + row, lanes) * weights.of[i];
  Wide sum = loadPart(out + row, lanes) + ((terms[0] + terms[1]) + (terms[2] + terms[3]));
  storePart(out + row, lanes, sum);
  return sum;
}

/** The same for the rows from `row` on. */
INLINE void addWeighted(Columns group, Four weights, ptrdiff_t row, int rows, double *out) {
  for (; row + LANES <= rows; row += LANES) addWeightedAt(group, weights, row, LANES, out);
  if (row < rows) addWeightedAt(group, weights, row, rows - row, out);
}
