#include "wide.h"

/** Eight sums run side by side, in this many vectors. */
#define PARTS (8 / LANES)

INLINE double total(const Wide parts[PARTS]) {
  const double *lanes = (const double *)parts;
  Pair pair = (pairAt(lanes) + pairAt(lanes + 2)) + (pairAt(lanes + 4) + pairAt(lanes + 6));
  return pair[0] + pair[1];
}

void simplexEliminate(double *tableau, int32_t rows, int32_t cols, int32_t row, double *pivot,
                      double *slopes, double *sums) {
  for (int j = 0; j < cols; j++, tableau += rows) {
    double weight = tableau[row];
    Wide wideLevel[PARTS] = {0}, wideSquare[PARTS] = {0};
    ptrdiff_t at = 0;
    while (at + 8 <= rows) {
      UNROLLED_FOR (int i = 0; i < PARTS; i++, at += LANES) {
        Wide entries = load(tableau + at) + weight * load(pivot + at);
        store(tableau + at, entries);
        wideLevel[i] += entries * load(slopes + at);
        wideSquare[i] += entries * entries;
      }
    }
    double level = total(wideLevel), square = total(wideSquare);
    for (; at < rows; at++) {
      double entry = tableau[at] += weight * pivot[at];
      level += entry * slopes[at];
      square += entry * entry;
    }
    sums[2 * j] = level;
    sums[2 * j + 1] = square;
  }
}
