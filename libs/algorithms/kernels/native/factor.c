// Several vectors are packed side by side, a pair of entries from each, so that one wide product
// advances the even and odd sums of all of them.
#include <math.h>
#include <stdlib.h>

#include "four-columns.h"

/** A group is LANES vectors. Its pairs fill two wide vectors: the even-numbered, then the others. */
#define MOST_GROUPS (LANES / 4)
#define PANEL (MOST_GROUPS * LANES)
/** This many other vectors stay in the cache while every panel passes by. */
#define BATCH 192

static Wide *allocatePanel(ptrdiff_t length) {
  Wide *panel = aligned_alloc(sizeof(Wide), (length + 4) * MOST_GROUPS * sizeof(Wide));
  // The worker reports a trial that ends its process, and has no other way to hear from here.
  if (!panel) abort();
  return panel;
}

/** Where the first pair of vector i goes. Its next is `2 * groups * LANES` further on. */
INLINE double *packedStart(Wide *panel, int i) {
  return (double *)(panel + 2 * (i / LANES) + i % 2) + (i % LANES & ~1);
}

/** A short panel repeats its last vector, and an odd length gains a zero. */
INLINE void pack(Wide *panel, int groups, const double *vectors, ptrdiff_t stride, int count,
                 int length) {
  for (int i = 0; i < groups * LANES; i++) {
    const double *from = vectors + least(i, count - 1) * stride;
    double *to = packedStart(panel, i);
    int at = 0;
    for (; at + 2 <= length; at += 2, to += 2 * groups * LANES) *(Pair *)to = pairAt(from + at);
    if (at < length) *(Pair *)to = (Pair){from[at], 0};
  }
}

INLINE void unpack(Wide *panel, int groups, double *vectors, ptrdiff_t stride, int count,
                   int length) {
  for (int i = 0; i < count; i++) {
    const double *from = packedStart(panel, i);
    double *to = vectors + i * stride;
    int at = 0;
    for (; at + 2 <= length; at += 2, from += 2 * groups * LANES) *(Pair *)(to + at) = pairAt(from);
    if (at < length) to[at] = *from;
  }
}

/** dots[j][g] holds the inner products of the j-th other vector with group g. `length` is even. */
INLINE void panelDots(const Wide *panel, int groups, Columns others, int length,
                      Wide dots[4][MOST_GROUPS]) {
  Wide sums[4][2 * MOST_GROUPS] = {0};
  for (ptrdiff_t at = 0; at < length; at += 2, panel += 2 * groups) {
    UNROLLED_FOR (int j = 0; j < 4; j++) {
      Wide pair = splatPair(others.at[j] + at);
      UNROLLED_FOR (int w = 0; w < 2 * groups; w++) sums[j][w] += panel[w] * pair;
    }
  }
  UNROLLED_FOR (int j = 0; j < 4; j++) {
    UNROLLED_FOR (int g = 0; g < groups; g++) {
      Wide even = sums[j][2 * g], odd = sums[j][2 * g + 1];
      dots[j][g] = firsts(even, odd) + seconds(even, odd);
    }
  }
}

/** c[j][i] += factor · pᵢᵀqⱼ. With `lower`, only where j has reached i's block of four. */
static void addAllProducts(Wide *panel, const double *p, int pCount, const double *q, int qCount,
                           ptrdiff_t stride, int length, double factor, int lower, double *c,
                           ptrdiff_t cStride) {
  for (int start = 0; start < qCount; start += BATCH) {
    int end = least(qCount, start + BATCH);
    for (int i = 0; i < (lower ? end : pCount); i += PANEL) {
      pack(panel, MOST_GROUPS, p + i * stride, stride, pCount - i, length);
      for (int first = lower && i > start ? i : start; first < end; first += 4) {
        Wide dots[4][MOST_GROUPS];
        panelDots(panel, MOST_GROUPS, groupAt(q, stride, NULL, first, end), length, dots);
        int wanted = (lower ? least(pCount, first + 4) : pCount) - i;
        for (int j = 0; j < least(4, end - first); j++) {
          for (int g = 0; g < MOST_GROUPS && g * LANES < wanted; g++) {
            double *to = c + (first + j) * cStride + i + g * LANES;
            int lanes = wanted - g * LANES;
            storePart(to, lanes, loadPart(to, lanes) + factor * dots[j][g]);
          }
        }
      }
    }
  }
}

void factorAddProducts(double *p, int32_t pCount, double *q, int32_t qCount, int32_t length,
                       int32_t lower, double *c) {
  Wide *panel = allocatePanel(length);
  addAllProducts(panel, p, pCount, q, qCount, length, length, 1, lower, c, pCount);
  free(panel);
}

/** Solves for every packed vector, four unknowns at a time. */
INLINE void solvePanel(Wide *panel, int groups, const double *l, ptrdiff_t stride, int size) {
  for (int first = 0; first < size; first += 4) {
    Columns rows = groupAt(l, stride, NULL, first, size);
    int count = least(4, size - first);
    Wide dots[4][MOST_GROUPS];
    panelDots(panel, groups, rows, first, dots);
    UNROLLED_FOR (int g = 0; g < groups; g++) {
      Wide x[4] = {0};
      UNROLLED_FOR (int i = 0; i < 4; i++) {
        if (i == count) break;
        Wide *pairs = panel + (first + (i & 2)) * groups + 2 * g;
        Wide rest = (i % 2 ? seconds : firsts)(pairs[0], pairs[1]) + -1 * dots[i][g];
        UNROLLED_FOR (int t = 0; t < i; t++) rest -= rows.at[i][first + t] * x[t];
        x[i] = rest * (1 / rows.at[i][first + i]);
      }
      UNROLLED_FOR (int i = 0; i < 4; i += 2) {
        Wide *pairs = panel + (first + i) * groups + 2 * g;
        pairs[0] = firsts(x[i], x[i + 1]);
        pairs[1] = seconds(x[i], x[i + 1]);
      }
    }
  }
}

INLINE void solveGroups(Wide *panel, int groups, const double *l, ptrdiff_t stride, int size,
                        double *b, ptrdiff_t bStride, int count) {
  pack(panel, groups, b, bStride, count, size);
  solvePanel(panel, groups, l, stride, size);
  unpack(panel, groups, b, bStride, count, size);
}

static void solveLower(Wide *panel, const double *l, ptrdiff_t stride, int size, double *b,
                       ptrdiff_t bStride, int count) {
  for (; count > 0; count -= PANEL, b += PANEL * bStride) {
    if (count <= LANES) solveGroups(panel, 1, l, stride, size, b, bStride, least(LANES, count));
    else solveGroups(panel, MOST_GROUPS, l, stride, size, b, bStride, least(PANEL, count));
  }
}

void factorSolveLower(double *l, int32_t stride, int32_t size, double *b, int32_t bStride,
                      int32_t count) {
  Wide *panel = allocatePanel(size);
  solveLower(panel, l, stride, size, b, bStride, count);
  free(panel);
}

void factorCholesky(double *c, int32_t size, double floor) {
  Wide *panel = allocatePanel(size);
  for (ptrdiff_t first = 0; first < size; first += 16) {
    int count = least(16, size - first);
    double *rows = c + first * size;
    solveLower(panel, c, size, first, rows, size, count);
    addAllProducts(panel, rows, count, rows, count, size, first, -1, 1, rows + first, size);
    for (ptrdiff_t i = 0; i < count; i++) {
      double *row = rows + i * size + first;
      for (ptrdiff_t j = 0; j <= i; j++) {
        const double *other = rows + j * size + first;
        double rest = row[j] - plainDot(row, other, j);
        row[j] = j < i ? rest / other[j] : sqrt(rest <= floor ? floor : rest);
      }
    }
  }
  free(panel);
}
