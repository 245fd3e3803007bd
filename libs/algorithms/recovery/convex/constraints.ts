import { allocate } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import type { ProductEstimator } from '../../linalg/product-estimator.js';
import { addScaled } from '../../linalg/vector.js';

/** The kernels read this many entries at a time. */
const SCAN_WIDTH = 4;
/** Constraints that become tight within this of each other are tied. */
export const TIE = 1e-12;

/**
 * The dual's constraints as a point u moves along a direction r, and the ratio test's scans of them.
 *
 * Column j has a level aⱼᵀu and a slope aⱼᵀr, both known to within an error that is tracked here.
 * Its constraint is |level| ≤ 1 when `signed`, and otherwise level ≤ 1.
 *
 * The scans read every column, since that is faster than following a list. A column is set aside
 * by making its level 0, as far from its bounds as can be. That only saves work: a scan may still
 * list it when the errors are large, so callers check what is listed.
 */
export class Constraints {
  private readonly levels: Float64Array;
  private readonly slopes: Float64Array;
  private levelError = 0;
  private slopeError = 0;

  /** It starts at u = 0. */
  constructor(
    private readonly estimator: ProductEstimator,
    private readonly signed: boolean,
  ) {
    const { length } = estimator.columnNorms;
    const padded = SCAN_WIDTH * Math.ceil(length / SCAN_WIDTH);
    this.levels = allocate(padded).subarray(0, length);
    this.slopes = allocate(padded).subarray(0, length);
  }

  estimateLevels(u: Float64Array, columns: Int32Array): void {
    this.levelError = Math.max(this.levelError, this.estimator.estimate(u, this.levels, columns));
  }

  /** Without `columns`, at every column. */
  estimateSlopes(r: Float64Array, columns?: Int32Array): void {
    this.slopeError = this.estimator.estimate(r, this.slopes, columns);
  }

  /** Computes the levels and slopes of the first `count` listed columns in full precision. */
  refine(list: Int32Array, count: number, u: Float64Array, r: Float64Array): void {
    this.estimator.refine(list, count, r, this.slopes);
    this.estimator.refine(list, count, u, this.levels);
  }

  /** Which bound the column is moving towards: 1 or −1. */
  side(j: number): number {
    return Math.sign(this.slopes[j]);
  }

  /** How fast it approaches that bound. This is negative if there is no bound on that side. */
  speed(j: number): number {
    return this.signed ? Math.abs(this.slopes[j]) : this.slopes[j];
  }

  /** How far it is from that bound. */
  room(j: number): number {
    return Math.max(0, 1 - this.side(j) * this.levels[j]);
  }

  setAside(j: number): void {
    this.levels[j] = 0;
  }

  setAllAside(): void {
    this.levels.fill(0);
    this.slopes.fill(0);
    this.levelError = this.slopeError = 0;
  }

  /** Brings back a column that is known to be at the bound on this side. */
  restoreAtBound(j: number, side: number): void {
    this.levels[j] = side;
  }

  /**
   * A step that the ratio test cannot exceed. The test grants every constraint a room of TIE, even
   * one that is already past its bound, so this must too: any constraint beyond a shorter limit
   * would go unlisted, and be overrun.
   */
  stepLimit(leastSlope: number): number {
    const { levels, slopes, signed } = this;
    const bound = 1 + (this.levelError + TIE);
    const error = this.slopeError + leastSlope;
    return kernels.ratioStepLimit(levels, slopes, levels.length, signed, bound, error, TIE);
  }

  /** Lists the columns that may be within `distance` of their bound at `step`, and counts them. */
  listReaching(step: number, distance: number, list: Int32Array): number {
    const { levels, slopes, signed } = this;
    const error = this.levelError + Math.abs(step) * this.slopeError;
    const [at, bound] = Number.isFinite(step) ? [step, 1 - TIE - error - distance] : [0, -Infinity];
    return kernels.ratioListReaching(levels, slopes, levels.length, signed, at, bound, list);
  }

  /** Follows u as it moves by `step` along r. */
  advance(step: number): void {
    addScaled(this.levels, step, this.slopes);
    this.levelError += step * this.slopeError;
  }
}
