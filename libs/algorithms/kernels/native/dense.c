#include "four-columns.h"

void denseColumnDots(double *matrix, int32_t rows, int32_t *list, int32_t count, double *r,
                     double *out) {
  for (int first = 0; first < count; first += 4) {
    double dots[4];
    fourDots(groupAt(matrix, rows, list, first, count), rows, r, dots);
    UNROLLED_FOR (int i = 0; i < 4; i++) out[listed(list, least(first + i, count - 1))] = dots[i];
  }
}

void denseAddColumns(double *matrix, int32_t rows, int32_t *list, int32_t count, double *weights,
                     double factor, double *out) {
  for (int first = 0; first < count; first += 4) {
    Columns group = groupAt(matrix, rows, list, first, count);
    addWeighted(group, weightsOf(weights + first, count - first, factor), 0, rows, out);
  }
}
