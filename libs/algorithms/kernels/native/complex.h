// A pair is one complex number, as in ../assembly/inline/complex.ts.
#pragma once
#include "wide.h"

INLINE Wide swapParts(Wide z) { return WIDE(permute_pd)(z, LANES == 8 ? 0x55 : 0x5); }
/** Negates each real part (0) or each imaginary part (1). GCC 12 confuses masks made of 0.0 and −0.0. */
INLINE Wide negatePart(Wide z, int part) {
  WideIntegers none = {0}, all = none + INT64_MIN;
  return (Wide)((WideIntegers)z ^
                (part ? WIDE(unpacklo_epi64)(none, all) : WIDE(unpacklo_epi64)(all, none)));
}
INLINE Wide conjugate(Wide z) { return negatePart(z, 1); }
INLINE Wide timesMinusI(Wide z) { return conjugate(swapParts(z)); }

INLINE Wide timesParts(Wide z, Wide real, Wide imaginary) {
  return z * real + swapParts(z) * negatePart(imaginary, 0);
}
INLINE Wide times(Wide z, Wide w) { return timesParts(z, firsts(w, w), seconds(w, w)); }
/** Every pair times the one number at `w`. */
INLINE Wide timesOne(Wide z, const double *w) { return timesParts(z, splat(w[0]), splat(w[1])); }
