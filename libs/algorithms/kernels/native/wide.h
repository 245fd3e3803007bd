// Vectors as wide as the instruction set that this is compiled for: AVX-512 or AVX2.
// A pair is two adjacent lanes, and stands for one WebAssembly vector. The files beside this one
// get the bits of their namesakes in ../assembly by doing the same sums in the same order.
#pragma once
#include <immintrin.h>
#include <stddef.h>
#include <stdint.h>

#include "kernels.generated.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED_FOR _Pragma("GCC unroll 16") for

typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));

#ifdef __AVX512F__

#define LANES 8
#define WIDE(operation) _mm512_##operation
typedef __m512d Wide;
typedef __m512i WideIntegers;

INLINE __mmask8 firstLanes(int count) { return count >= LANES ? 0xff : (1 << count) - 1; }
/** The first `count` lanes, then zeros. */
INLINE Wide loadPart(const double *from, int count) {
  return _mm512_maskz_loadu_pd(firstLanes(count), from);
}
INLINE void storePart(double *to, int count, Wide v) {
  _mm512_mask_storeu_pd(to, firstLanes(count), v);
}
INLINE Wide splatPair(const double *from) {
  return (Wide)_mm512_broadcast_f32x4((__m128)_mm_loadu_pd(from));
}
/** Pairs 0, 2, … of a and then of b. */
INLINE Wide evenPairs(Wide a, Wide b) { return _mm512_shuffle_f64x2(a, b, 0x88); }
INLINE Wide oddPairs(Wide a, Wide b) { return _mm512_shuffle_f64x2(a, b, 0xdd); }
/** A bit for each lane in which a ≥ b. */
INLINE unsigned atLeast(Wide a, Wide b) { return _mm512_cmp_pd_mask(a, b, _CMP_GE_OQ); }
INLINE Wide roundToNearest(Wide v) { return _mm512_roundscale_pd(v, _MM_FROUND_TO_NEAREST_INT); }

#else

#define LANES 4
#define WIDE(operation) _mm256_##operation
typedef __m256d Wide;
typedef __m256i WideIntegers;

INLINE __m256i firstLanes(int count) {
  return _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3));
}
INLINE Wide loadPart(const double *from, int count) {
  return count >= LANES ? _mm256_loadu_pd(from) : _mm256_maskload_pd(from, firstLanes(count));
}
INLINE void storePart(double *to, int count, Wide v) {
  if (count >= LANES) _mm256_storeu_pd(to, v);
  else _mm256_maskstore_pd(to, firstLanes(count), v);
}
INLINE Wide splatPair(const double *from) { return _mm256_broadcast_pd((const __m128d *)from); }
INLINE Wide evenPairs(Wide a, Wide b) { return _mm256_permute2f128_pd(a, b, 0x20); }
INLINE Wide oddPairs(Wide a, Wide b) { return _mm256_permute2f128_pd(a, b, 0x31); }
INLINE unsigned atLeast(Wide a, Wide b) { return _mm256_movemask_pd((Wide)(a >= b)); }
INLINE Wide roundToNearest(Wide v) { return _mm256_round_pd(v, _MM_FROUND_TO_NEAREST_INT); }

#endif

#define PAIRS (LANES / 2)

INLINE ptrdiff_t least(ptrdiff_t a, ptrdiff_t b) { return a < b ? a : b; }
INLINE Pair pairAt(const double *from) { return *(const Pair *)from; }
INLINE Wide splat(double value) { return WIDE(set1_pd)(value); }
INLINE Wide load(const double *from) { return WIDE(loadu_pd)(from); }
INLINE void store(double *to, Wide v) { WIDE(storeu_pd)(to, v); }
/** In each pair, the first lane of a and the first of b. */
INLINE Wide firsts(Wide a, Wide b) { return WIDE(unpacklo_pd)(a, b); }
INLINE Wide seconds(Wide a, Wide b) { return WIDE(unpackhi_pd)(a, b); }

INLINE ptrdiff_t listed(const int32_t *list, ptrdiff_t position) {
  return list ? list[position] : position;
}

/** The sum of `vectorDot` in ../assembly/vector.ts, whose order leaves nothing to gain by width. */
INLINE double plainDot(const double *a, const double *b, int length) {
  Pair low = {0}, high = {0};
  int at = 0;
  for (; at + 4 <= length; at += 4) {
    low += pairAt(a + at) * pairAt(b + at);
    high += pairAt(a + at + 2) * pairAt(b + at + 2);
  }
  Pair both = low + high;
  double sum = both[0] + both[1];
  for (; at < length; at++) sum += a[at] * b[at];
  return sum;
}
