// Sums of integers are exact, so these are free to add in any order.
#include "wide.h"

#define SHORTS (4 * LANES)

/** The next `count` entries, a multiple of 16, then zeros. */
INLINE WideIntegers loadShorts(const int16_t *from, int count) {
  return (WideIntegers)loadPart((const double *)from, count / 4);
}

INLINE WideIntegers addPairedProducts(WideIntegers sums, WideIntegers a, WideIntegers b) {
  return WIDE(add_epi32)(sums, WIDE(madd_epi16)(a, b));
}

/** The sum of the lanes of each of four vectors. */
INLINE __m128i totals(const WideIntegers v[4]) {
  WideIntegers ab =
      WIDE(add_epi32)(WIDE(unpacklo_epi32)(v[0], v[1]), WIDE(unpackhi_epi32)(v[0], v[1]));
  WideIntegers cd =
      WIDE(add_epi32)(WIDE(unpacklo_epi32)(v[2], v[3]), WIDE(unpackhi_epi32)(v[2], v[3]));
  WideIntegers all = WIDE(add_epi32)(WIDE(unpacklo_epi64)(ab, cd), WIDE(unpackhi_epi64)(ab, cd));
#if LANES == 8
  __m256i half = _mm256_add_epi32(_mm512_castsi512_si256(all), _mm512_extracti64x4_epi64(all, 1));
#else
  __m256i half = all;
#endif
  return _mm_add_epi32(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
}

INLINE __m256d fourDots(const int16_t *columns[4], int rows, const int16_t *r, double factor) {
  WideIntegers sums[4] = {0};
  ptrdiff_t row = 0;
  for (; row + SHORTS <= rows; row += SHORTS) {
    WideIntegers v = loadShorts(r + row, SHORTS);
    UNROLLED_FOR (int i = 0; i < 4; i++)
      sums[i] = addPairedProducts(sums[i], loadShorts(columns[i] + row, SHORTS), v);
  }
  if (row < rows) {
    WideIntegers v = loadShorts(r + row, 16);
    UNROLLED_FOR (int i = 0; i < 4; i++)
      sums[i] = addPairedProducts(sums[i], loadShorts(columns[i] + row, 16), v);
  }
  return _mm256_cvtepi32_pd(totals(sums)) * factor;
}

void quantisedColumnDots(int16_t *matrix, int32_t rows, int32_t *list, int32_t count, int16_t *r,
                         double factor, double *out) {
  const int16_t *columns[4];
  int first = 0;
  for (; !list && first + 4 <= count; first += 4) {
    UNROLLED_FOR (ptrdiff_t i = 0; i < 4; i++) columns[i] = matrix + (first + i) * rows;
    _mm256_storeu_pd(out + first, fourDots(columns, rows, r, factor));
  }
  for (; first < count; first += 4) {
    ptrdiff_t numbers[4];
    UNROLLED_FOR (int i = 0; i < 4; i++) {
      numbers[i] = listed(list, least(first + i, count - 1));
      columns[i] = matrix + numbers[i] * rows;
    }
    __m256d dots = fourDots(columns, rows, r, factor);
    UNROLLED_FOR (int i = 0; i < 4; i++) out[numbers[i]] = dots[i];
  }
}

/** Adds to the sums of `count` rows. Unpacking works within pairs of lanes, and this undoes that. */
INLINE void addInOrder(int32_t *sums, int count, WideIntegers low, WideIntegers high) {
#if LANES == 8
  __m512i halves[2] = {
      _mm512_permutex2var_epi64(low, _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11), high),
      _mm512_permutex2var_epi64(low, _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15), high),
  };
#else
  __m256i halves[2] = {(__m256i)evenPairs((Wide)low, (Wide)high),
                       (__m256i)oddPairs((Wide)low, (Wide)high)};
#endif
  UNROLLED_FOR (int i = 0; i < count / (2 * LANES); i++) {
    double *to = (double *)sums + i * LANES;
    store(to, (Wide)WIDE(add_epi32)((WideIntegers)load(to), halves[i]));
  }
}

INLINE void addFourAt(const int16_t *columns[4], const WideIntegers weights[2], ptrdiff_t row,
                      int count, int32_t *sums) {
  WideIntegers low = {0}, high = {0};
  UNROLLED_FOR (int i = 0; i < 2; i++) {
    WideIntegers a = loadShorts(columns[2 * i] + row, count);
    WideIntegers b = loadShorts(columns[2 * i + 1] + row, count);
    low = addPairedProducts(low, WIDE(unpacklo_epi16)(a, b), weights[i]);
    high = addPairedProducts(high, WIDE(unpackhi_epi16)(a, b), weights[i]);
  }
  addInOrder(sums + row, count, low, high);
}

void quantisedAddColumns(int16_t *matrix, int32_t rows, int32_t cols, int16_t *x, int32_t *sums) {
  for (int first = 0; first < cols; first += 4) {
    const int16_t *columns[4];
    UNROLLED_FOR (int i = 0; i < 4; i++) columns[i] = matrix + least(first + i, cols - 1) * rows;
    const int32_t *pairs = (const int32_t *)(x + first);
    WideIntegers weights[2] = {WIDE(set1_epi32)(pairs[0]), WIDE(set1_epi32)(pairs[1])};
    ptrdiff_t row = 0;
    for (; row + SHORTS <= rows; row += SHORTS) addFourAt(columns, weights, row, SHORTS, sums);
    if (row < rows) addFourAt(columns, weights, row, 16, sums);
  }
}
