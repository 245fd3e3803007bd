#include "wide.h"

/** The sign bit in every lane when `isSigned`, and otherwise nothing. */
INLINE WideIntegers signBits(int isSigned) {
  return (WideIntegers){0} + (isSigned ? INT64_MIN : 0);
}

double ratioStepLimit(double *c, double *g, int32_t length, int32_t isSigned, double bound,
                      double gError, double leastRoom) {
  WideIntegers sign = signBits(isSigned);
  Wide fastest = {0};
  for (ptrdiff_t j = 0; j < length; j += LANES) {
    WideIntegers slopes = (WideIntegers)loadPart(g + j, length - j);
    WideIntegers levels = (WideIntegers)loadPart(c + j, length - j);
    Wide room = WIDE(max_pd)(splat(leastRoom), bound - (Wide)(levels ^ (slopes & sign)));
    fastest = WIDE(max_pd)(((Wide)(slopes & ~sign) - gError) / room, fastest);
  }
  double greatest = 0;
  UNROLLED_FOR (int i = 0; i < LANES; i++) greatest = fastest[i] > greatest ? fastest[i] : greatest;
  return 1 / greatest;
}

int32_t ratioListReaching(double *c, double *g, int32_t length, int32_t isSigned, double step,
                          double bound, int32_t *list) {
  WideIntegers sign = signBits(isSigned);
  int count = 0;
  for (ptrdiff_t j = 0; j < length; j += LANES) {
    Wide levels = loadPart(c + j, length - j) + step * loadPart(g + j, length - j);
    unsigned reached = atLeast((Wide)((WideIntegers)levels & ~sign), splat(bound));
    for (; reached && j + __builtin_ctz(reached) < length; reached &= reached - 1)
      list[count++] = j + __builtin_ctz(reached);
  }
  return count;
}
