#include <string.h>

#include "complex.h"

#define LARGEST_MIRRORED 31
#define SIN_THIRD 0.8660254037844386
#define COS_FIFTH 0.30901699437494745
#define SIN_FIFTH 0.9510565162951535
#define COS_TWO_FIFTHS -0.8090169943749475
#define SIN_TWO_FIFTHS 0.5877852522924731

/** A pass reads x and writes y. Its stride counts complex numbers. */
typedef struct {
  const double *x;
  double *y;
  const double *roots;
  ptrdiff_t groups, stride;
} Pass;

/** An odd radix from 7 up. Its own roots are `gap` apart. */
INLINE void mirroredButterfly(int radix, Wide *v, const double *roots, ptrdiff_t gap) {
  Wide a = v[0], sums[LARGEST_MIRRORED / 2], gaps[LARGEST_MIRRORED / 2];
  int half = radix / 2;
  for (int j = 0; j < half; j++) {
    v[0] += sums[j] = v[j + 1] + v[radix - 1 - j];
    gaps[j] = timesMinusI(v[radix - 1 - j] - v[j + 1]);
  }
  UNROLLED_FOR (int k = 1; k <= half; k++) {
    Wide even = a, odd = {0};
    for (int j = 0, power = k; j < half; j++, power += power + k >= radix ? k - radix : k) {
      even += sums[j] * roots[2 * power * gap];
      odd += gaps[j] * roots[2 * power * gap + 1];
    }
    v[k] = even + odd;
    v[radix - k] = even - odd;
  }
}

/** The transform of `radix` values in place, before they are turned by their roots. */
INLINE void butterfly(int radix, Wide *v, Pass pass) {
  Wide a = v[0];
  if (radix > 5) {
    mirroredButterfly(radix, v, pass.roots, pass.groups * pass.stride);
  } else if (radix == 2) {
    v[0] = a + v[1];
    v[1] = a - v[1];
  } else if (radix == 3) {
    Wide sum = v[1] + v[2], even = a - sum * 0.5, odd = timesMinusI(v[1] - v[2]) * SIN_THIRD;
    v[0] = a + sum;
    v[1] = even + odd;
    v[2] = even - odd;
  } else if (radix == 4) {
    Wide evenSum = a + v[2], evenGap = a - v[2];
    Wide oddSum = v[1] + v[3], oddGap = timesMinusI(v[1] - v[3]);
    v[0] = evenSum + oddSum;
    v[1] = evenGap + oddGap;
    v[2] = evenSum - oddSum;
    v[3] = evenGap - oddGap;
  } else {
    Wide outerSum = v[1] + v[4], outerGap = timesMinusI(v[1] - v[4]);
    Wide innerSum = v[2] + v[3], innerGap = timesMinusI(v[2] - v[3]);
    Wide even1 = a + (outerSum * COS_FIFTH + innerSum * COS_TWO_FIFTHS);
    Wide even2 = a + (outerSum * COS_TWO_FIFTHS + innerSum * COS_FIFTH);
    Wide odd1 = outerGap * SIN_FIFTH + innerGap * SIN_TWO_FIFTHS;
    Wide odd2 = outerGap * SIN_TWO_FIFTHS + innerGap * -SIN_FIFTH;
    v[0] = a + (outerSum + innerSum);
    v[1] = even1 + odd1;
    v[2] = even2 + odd2;
    v[3] = even2 - odd2;
    v[4] = even1 - odd1;
  }
}

INLINE void turnedButterfly(int radix, Wide *v, Pass pass, ptrdiff_t power) {
  butterfly(radix, v, pass);
  UNROLLED_FOR (int j = 1; j < radix; j++) v[j] = timesOne(v[j], pass.roots + 2 * power * j);
}

INLINE void butterfliesAt(int radix, Pass pass, ptrdiff_t p, ptrdiff_t q, int lanes) {
  Wide v[LARGEST_MIRRORED];
  UNROLLED_FOR (int j = 0; j < radix; j++)
    v[j] = loadPart(pass.x + 2 * (q + pass.stride * (p + pass.groups * j)), lanes);
  turnedButterfly(radix, v, pass, p * pass.stride);
  UNROLLED_FOR (int j = 0; j < radix; j++)
    storePart(pass.y + 2 * (q + pass.stride * (radix * p + j)), lanes, v[j]);
}

/** Pairs 0, step, 2·step and so on. */
INLINE Wide everyNth(const double *from, ptrdiff_t step) {
  __m256d low = _mm256_set_m128d(_mm_loadu_pd(from + 2 * step), _mm_loadu_pd(from));
#if LANES == 8
  __m256d high = _mm256_set_m128d(_mm_loadu_pd(from + 6 * step), _mm_loadu_pd(from + 4 * step));
  return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
#else
  return low;
#endif
}

/** With a stride of 1, the lanes go to the groups from p on. */
INLINE void adjacentButterflies(int radix, Pass pass, ptrdiff_t p) {
  Wide v[LARGEST_MIRRORED];
  UNROLLED_FOR (int j = 0; j < radix; j++) v[j] = load(pass.x + 2 * (p + pass.groups * j));
  butterfly(radix, v, pass);
  UNROLLED_FOR (int j = 0; j < radix; j++) {
    Wide turned = j ? times(v[j], everyNth(pass.roots + 2 * p * j, j)) : v[0];
    UNROLLED_FOR (int i = 0; i < PAIRS; i++)
      *(Pair *)(pass.y + 2 * (radix * (p + i) + j)) = (Pair){turned[2 * i], turned[2 * i + 1]};
  }
}

INLINE void smallPass(int radix, Pass pass) {
  ptrdiff_t p = 0;
  for (; pass.stride == 1 && p + PAIRS <= pass.groups; p += PAIRS)
    adjacentButterflies(radix, pass, p);
  for (; p < pass.groups; p++) {
    ptrdiff_t q = 0;
    for (; q + PAIRS <= pass.stride; q += PAIRS) butterfliesAt(radix, pass, p, q, LANES);
    if (q < pass.stride) butterfliesAt(radix, pass, p, q, 2 * (pass.stride - q));
  }
}

/** `adjacentButterflies` for the radix 4 and a multiple of 4 groups, with whole vectors stored. */
static void firstPass(Pass pass) {
  for (ptrdiff_t p = 0; p < pass.groups; p += PAIRS) {
    Wide v[4];
    UNROLLED_FOR (int j = 0; j < 4; j++) v[j] = load(pass.x + 2 * (p + pass.groups * j));
    butterfly(4, v, pass);
    UNROLLED_FOR (int j = 1; j < 4; j++) v[j] = times(v[j], everyNth(pass.roots + 2 * p * j, j));
    UNROLLED_FOR (int width = 1; width < PAIRS; width *= 2) {
      Wide a = v[0], b = v[1], c = v[2], d = v[3];
      v[0] = evenPairs(a, b), v[1] = evenPairs(c, d), v[2] = oddPairs(a, b), v[3] = oddPairs(c, d);
    }
    UNROLLED_FOR (int j = 0; j < 4; j++) store(pass.y + 8 * p + j * LANES, v[j]);
  }
}

/** Two passes of radix 4 in one trip through memory. The stride is a multiple of 4. */
static void doublePass(Pass pass) {
  ptrdiff_t groups = pass.groups, stride = pass.stride;
  for (ptrdiff_t p = 0; p < groups; p++) {
    for (ptrdiff_t q = 0; q < stride; q += PAIRS) {
      Wide v[4][4];
      UNROLLED_FOR (int i = 0; i < 4; i++) {
        UNROLLED_FOR (int j = 0; j < 4; j++)
          v[i][j] = load(pass.x + 2 * (q + stride * (p + groups * (i + 4 * j))));
        turnedButterfly(4, v[i], pass, (p + groups * i) * stride);
      }
      UNROLLED_FOR (int j = 0; j < 4; j++) {
        Wide across[4] = {v[0][j], v[1][j], v[2][j], v[3][j]};
        turnedButterfly(4, across, pass, 4 * p * stride);
        UNROLLED_FOR (int i = 0; i < 4; i++)
          store(pass.y + 2 * (q + stride * (16 * p + 4 * i + j)), across[i]);
      }
    }
  }
}

static void anyPass(ptrdiff_t radix, Pass pass) {
  ptrdiff_t stride = pass.stride, gap = pass.groups * stride;
  for (ptrdiff_t p = 0; p < pass.groups; p++) {
    for (ptrdiff_t j = 0; j < radix; j++) {
      for (ptrdiff_t q = 0; q < stride; q += PAIRS) {
        const double *from = pass.x + 2 * (q + stride * p);
        int lanes = least(LANES, 2 * (stride - q));
        Wide sum = loadPart(from, lanes);
        for (ptrdiff_t i = 1, power = j; i < radix; i++) {
          sum += timesOne(loadPart(from + 2 * i * gap, lanes), pass.roots + 2 * power * gap);
          power += power + j >= radix ? j - radix : j;
        }
        sum = timesOne(sum, pass.roots + 2 * p * stride * j);
        storePart(pass.y + 2 * (q + stride * (radix * p + j)), lanes, sum);
      }
    }
  }
}

void fftTransform(double *data, double *work, double *roots, uint32_t n, int32_t mirrored) {
  double *x = data, *y = work;
  for (ptrdiff_t left = n, stride = 1; left > 1;) {
    ptrdiff_t radix = left % 4 ? 2 : left % 16 || stride == 1 ? 4 : 16;
    while (left % radix) radix++;
    left /= radix;
    if (left == 1 && (radix <= 5 || radix == 16)) y = data;
    Pass pass = {x, y, roots, left, stride};
    if (radix == 16) doublePass(pass);
    else if (radix == 4 && stride == 1 && left % 4 == 0) firstPass(pass);
    else if (radix == 4) smallPass(4, pass);
    else if (radix == 2) smallPass(2, pass);
    else if (radix == 3) smallPass(3, pass);
    else if (radix == 5) smallPass(5, pass);
    else if (!mirrored || radix > LARGEST_MIRRORED) anyPass(radix, pass);
    else if (radix == 7) smallPass(7, pass);
    else if (radix == 11) smallPass(11, pass);
    else if (radix == 13) smallPass(13, pass);
    else smallPass(radix, pass);
    stride *= radix;
    double *written = y;
    y = x;
    x = written;
  }
  if (x != data) memcpy(data, x, (size_t)n * sizeof(Pair));
}
