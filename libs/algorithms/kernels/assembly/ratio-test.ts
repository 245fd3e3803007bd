// The two scans of the ℓ1 solver's ratio test, over estimates c of Aᵀu and g of Aᵀr.
// When `signed`, column j's constraint is |cⱼ| ≤ 1; otherwise it is cⱼ ≤ 1.
// Both arrays are padded with zeros to a multiple of four entries.
import { Doubles, Int32s } from './inline/arrays';

/** So that rounding cannot hide the greatest rate, and the order of the scan does not matter. */
const ROUNDED_DOWN: f64 = 1 - 1e-15;

function speeds(g: v128, signBit: v128, errors: v128): v128 {
  return f64x2.sub(v128.andnot(g, signBit), errors);
}

function rooms(c: v128, g: v128, signBit: v128, bounds: v128, least: v128): v128 {
  return f64x2.pmax(f64x2.sub(bounds, v128.xor(c, v128.and(g, signBit))), least);
}

/**
 * A step t by which some cⱼ + t·gⱼ has reached `bound` and moved by at least `leastRoom`, even if
 * |gⱼ| is `gError` too large.
 */
export function ratioStepLimit(
  c: Doubles,
  g: Doubles,
  length: i32,
  signed: bool,
  bound: f64,
  gError: f64,
  leastRoom: f64,
): f64 {
  const bytes = (<usize>length) << 3;
  const signBit = f64x2.splat(signed ? -0.0 : 0.0);
  const bounds = f64x2.splat(bound);
  const errors = f64x2.splat(gError);
  const least = f64x2.splat(leastRoom);
  let fastest = f64x2.splat(0);
  let record = fastest;
  for (let at: usize = 0; at < bytes; at += 32) {
    const low = v128.load(g + at);
    const high = v128.load(g + at, 16);
    const lowRoom = rooms(v128.load(c + at), low, signBit, bounds, least);
    const highRoom = rooms(v128.load(c + at, 16), high, signBit, bounds, least);
    const lowSpeed = speeds(low, signBit, errors);
    const highSpeed = speeds(high, signBit, errors);
    // Division is slow, and few columns beat the record.
    const beaten = v128.or(
      f64x2.gt(lowSpeed, f64x2.mul(record, lowRoom)),
      f64x2.gt(highSpeed, f64x2.mul(record, highRoom)),
    );
    if (!v128.any_true(beaten)) continue;
    const lowRates = f64x2.pmax(fastest, f64x2.div(lowSpeed, lowRoom));
    const rates = f64x2.pmax(lowRates, f64x2.div(highSpeed, highRoom));
    fastest = f64x2.pmax(rates, v128.shuffle<f64>(rates, rates, 1, 0));
    record = f64x2.mul(fastest, f64x2.splat(ROUNDED_DOWN));
  }
  return 1 / f64x2.extract_lane(fastest, 0);
}

function reaches(c: v128, g: v128, signBit: v128, steps: v128, bounds: v128): v128 {
  return f64x2.ge(v128.andnot(f64x2.add(c, f64x2.mul(steps, g)), signBit), bounds);
}

/** Lists the columns for which cⱼ + step·gⱼ reaches `bound`, and returns their number. */
export function ratioListReaching(
  c: Doubles,
  g: Doubles,
  length: i32,
  signed: bool,
  step: f64,
  bound: f64,
  list: Int32s,
): i32 {
  const bytes = (<usize>length) << 3;
  const signBit = f64x2.splat(signed ? -0.0 : 0.0);
  const steps = f64x2.splat(step);
  const bounds = f64x2.splat(bound);
  let end = list;
  for (let at: usize = 0; at < bytes; at += 32) {
    const low = reaches(v128.load(c + at), v128.load(g + at), signBit, steps, bounds);
    const high = reaches(v128.load(c + at, 16), v128.load(g + at, 16), signBit, steps, bounds);
    let reached = i32x4.bitmask(v128.shuffle<i32>(low, high, 0, 2, 4, 6));
    for (; reached; reached &= reached - 1) {
      const j = <i32>(at >> 3) + ctz(reached);
      if (j >= length) break;
      store<i32>(end, j);
      end += 4;
    }
  }
  return <i32>((end - list) >> 2);
}
