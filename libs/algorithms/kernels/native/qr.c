#include <math.h>
#include <string.h>

#include "four-columns.h"

/** One pass over v takes out a group of columns and measures the next, which hides its reading. */
void qrProjectOut(double *q, int32_t rows, int32_t count, double *v, double *parts) {
  if (count == 0) return;
  double dots[4];
  Columns group = groupAt(q, rows, NULL, 0, count);
  fourDots(group, rows, v, dots);
  for (int first = 0;; first += 4) {
    UNROLLED_FOR (int i = 0; i < 4; i++) parts[least(first + i, count - 1)] = dots[i];
    Four weights = weightsOf(dots, count - first, -1);
    if (first + 4 >= count) return addWeighted(group, weights, 0, rows, v);

    Columns next = groupAt(q, rows, NULL, first + 4, count);
    Sums sums = {0};
    ptrdiff_t row = 0;
    for (; row + LANES <= rows; row += LANES) {
      Wide left = addWeightedAt(group, weights, row, LANES, v);
      sums = addProducts(sums, productsAt(next, row, LANES, left), 0);
    }
    if (row + 4 <= rows) {
      sums =
          addProducts(sums, productsAt(next, row, 4, addWeightedAt(group, weights, row, 4, v)), 0);
      row += 4;
    }
    addWeighted(group, weights, row, rows, v);
    finishDots(sums, next, rows, v, dots);
    group = next;
  }
}

/** Solves for the unknowns `first` to `first` + 3, given the later ones. */
INLINE void solveFour(const double *r, ptrdiff_t stride, int size, int first, const double *b,
                      double *x) {
  Columns rows = groupAt(r, stride, NULL, first, size);
  Sums known = {0};
  ptrdiff_t end = size;
  for (; end - LANES >= first + 8; end -= LANES) {
    // The processor does not foresee the jump to the next rows.
    UNROLLED_FOR (int i = 0; i < 4; i++) __builtin_prefetch(rows.at[i] - 4 * stride + end - LANES);
    known = addProducts(known, productsAt(rows, end - LANES, LANES, load(x + end - LANES)), 1);
  }
  if (end > first + 8)
    known = addProducts(known, productsAt(rows, end - 4, 4, loadPart(x + end - 4, 4)), 1);
  double solved[4];
  UNROLLED_FOR (int i = 3; i >= 0; i--) {
    // The newest unknowns are read one by one, as they were written, so that they need not wait.
    const double *row = rows.at[i] + first, *newest = x + first;
    Pair sums = sumsOf(known, i);
    if (first + 4 < size) {
      sums[0] += row[4] * newest[4] + row[6] * newest[6];
      sums[1] += row[5] * newest[5] + row[7] * newest[7];
    }
    double rest = b[first + i] - (sums[0] + sums[1]);
    UNROLLED_FOR (int j = 3; j > i; j--) rest -= row[j] * solved[j];
    x[first + i] = solved[i] = rest / row[i];
  }
}

void qrSolveInBlocks(double *r, int32_t stride, int32_t size, double *b, double *x) {
  int unsolved = size;
  for (; unsolved >= 4; unsolved -= 4) solveFour(r, stride, size, unsolved - 4, b, x);
  for (int i = unsolved - 1; i >= 0; i--) {
    const double *diagonal = r + (ptrdiff_t)i * stride + i;
    x[i] = (b[i] - plainDot(diagonal + 1, x + i + 1, size - 1 - i)) / *diagonal;
  }
}

INLINE void rotateAt(double *a, double *b, int lanes, Wide cosine, Wide sine) {
  Wide first = loadPart(a, lanes), second = loadPart(b, lanes);
  storePart(a, lanes, cosine * first + sine * second);
  storePart(b, lanes, cosine * second - sine * first);
}

INLINE void rotate(double *a, double *b, int length, Wide cosine, Wide sine) {
  ptrdiff_t at = 0;
  for (; at + LANES <= length; at += LANES) rotateAt(a + at, b + at, LANES, cosine, sine);
  if (at < length) rotateAt(a + at, b + at, length - at, cosine, sine);
}

void qrDeleteColumn(double *q, int32_t rows, double *r, int32_t stride, int32_t size,
                    int32_t position, double *qty) {
  for (ptrdiff_t i = 0; i < size; i++) {
    ptrdiff_t from = position > i - 1 ? position : i - 1;
    double *gap = r + i * stride + from;
    memmove(gap, gap + 1, (size - 1 - from) * sizeof(double));
  }
  for (ptrdiff_t i = position; i < size - 1; i++) {
    double *upper = r + i * stride + i, *lower = upper + stride;
    double length = sqrt(*upper * *upper + *lower * *lower);
    double cosine = *upper / length, sine = *lower / length;
    rotate(upper, lower, size - 1 - i, splat(cosine), splat(sine));
    rotate(q + i * rows, q + (i + 1) * rows, rows, splat(cosine), splat(sine));
    double first = qty[i], second = qty[i + 1];
    qty[i] = cosine * first + sine * second;
    qty[i + 1] = cosine * second - sine * first;
  }
}
