#include "complex.h"

#define HALF_PI 1.5707963267948966
/** The phasors of this many samples are computed ahead. */
#define BLOCK 64

static const double COSINE_TERMS[] = {1.0 / 20922789888000,
                                      1.0 / 87178291200,
                                      1.0 / 479001600,
                                      1.0 / 3628800,
                                      1.0 / 40320,
                                      1.0 / 720,
                                      1.0 / 24,
                                      1.0 / 2,
                                      1};
static const double SINE_TERMS[] = {1.0 / 355687428096000,
                                    1.0 / 1307674368000,
                                    1.0 / 6227020800,
                                    1.0 / 39916800,
                                    1.0 / 362880,
                                    1.0 / 5040,
                                    1.0 / 120,
                                    1.0 / 6,
                                    1};

INLINE Wide series(const double terms[9], Wide square) {
  Wide sum = splat(terms[0]);
  UNROLLED_FOR (int i = 1; i < 9; i++) sum = terms[i] - square * sum;
  return sum;
}

INLINE Wide magnitude(Wide v) { return (Wide)((WideIntegers)v & INT64_MAX); }

/** `Complex.root` of each lane: those of the even lanes, and then those of the odd. */
INLINE void roots(Wide exponents, double n, Wide out[2]) {
  double perStep = 1 / n;
  Wide quarters = roundToNearest(4 * exponents * perStep);
  Wide angle = (4 * exponents - quarters * n) * (HALF_PI * perStep);
  Wide cosine = series(COSINE_TERMS, angle * angle),
       sine = series(SINE_TERMS, angle * angle) * angle;
  // The parts of i to the power 0, 1, 2, 3 or 4.
  Wide real = magnitude(2 - quarters) - 1;
  Wide imaginary = WIDE(min_pd)(quarters, magnitude(3 - quarters) - 1);
  Wide re = cosine * real + sine * -imaginary, im = sine * real + cosine * imaginary;
  out[0] = firsts(re, im);
  out[1] = seconds(re, im);
}

/** e^(2πi·frequency·time/n) for up to BLOCK times. */
static void phasors(const uint32_t *times, int count, double n, uint64_t frequency, Wide *out) {
  double exponents[BLOCK];
  uint64_t modulus = n, mask = modulus - 1;
  for (int first = 0; first < count; first += LANES) {
    UNROLLED_FOR (int i = 0; i < LANES; i++) {
      uint64_t product = frequency * times[least(first + i, count - 1)];
      int lane = 2 * (i % PAIRS) + i / PAIRS;
      exponents[first + lane] = (int64_t)(modulus & mask ? product % modulus : product & mask);
    }
  }
  for (int first = 0; first < count; first += LANES, out += 2)
    roots(load(exponents + first), n, out);
}

void toneAdd(double *samples, uint32_t *times, uint32_t count, double n, double frequency,
             double re, double im) {
  Wide turns[BLOCK / PAIRS];
  for (ptrdiff_t start = 0; start < count; start += BLOCK) {
    int size = least(BLOCK, count - start);
    phasors(times + start, size, n, frequency, turns);
    for (int j = 0; j < size; j += PAIRS) {
      double *at = samples + 2 * (start + j);
      Wide term = timesParts(turns[j / PAIRS], splat(re), splat(im));
      storePart(at, 2 * (size - j), loadPart(at, 2 * (size - j)) + term);
    }
  }
}

void toneCorrelate(double *samples, uint32_t *sampleTimes, uint32_t count, double n,
                   double frequency, double *out) {
  Wide terms[BLOCK / PAIRS];
  Pair sum = {0};
  for (ptrdiff_t start = 0; start < count; start += BLOCK) {
    int size = least(BLOCK, count - start);
    phasors(sampleTimes + start, size, n, frequency, terms);
    for (int j = 0; j < size; j += PAIRS) {
      Wide values = loadPart(samples + 2 * (start + j), 2 * (size - j));
      terms[j / PAIRS] = times(values, conjugate(terms[j / PAIRS]));
    }
    for (int j = 0; j < size; j++) sum += ((const Pair *)terms)[j];
  }
  *(Pair *)out = sum * (1.0 / count);
}
