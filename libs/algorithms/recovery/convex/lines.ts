/**
 * The levels c = Aᵀu and the slopes g = Aᵀr, to within known errors, and the ratio test's scans of
 * them. When `signed`, column j's constraint is |cⱼ| ≤ 1; otherwise it is cⱼ ≤ 1.
 */
import { addressOf, allocate } from '../../kernels/heap.js';
import { loadKernels } from '../../kernels/instance.js';
import { addScaled } from '../../linalg/vector.js';

const kernels = loadKernels<{
  ratioStepLimit(
    c: number,
    g: number,
    length: number,
    signed: boolean,
    bound: number,
    gError: number,
    leastRoom: number,
  ): number;
  ratioListReaching(
    c: number,
    g: number,
    length: number,
    signed: boolean,
    step: number,
    bound: number,
    list: number,
  ): number;
}>();

/** The kernels read this many entries at a time. */
const SCAN_WIDTH = 4;
/** Constraints that become tight within this of each other are tied. */
export const TIE = 1e-12;

/** For each column j, an estimate of the line t ↦ aⱼᵀ(u + tr). */
export class Lines {
  readonly levels: Float64Array;
  readonly slopes: Float64Array;
  levelError = 0;
  slopeError = 0;
  private readonly c: number;
  private readonly g: number;

  constructor(
    private readonly length: number,
    private readonly signed: boolean,
  ) {
    const padded = SCAN_WIDTH * Math.ceil(length / SCAN_WIDTH);
    this.levels = allocate(padded).subarray(0, length);
    this.slopes = allocate(padded).subarray(0, length);
    this.c = addressOf(this.levels);
    this.g = addressOf(this.slopes);
  }

  /**
   * A step that the ratio test cannot exceed. The test grants every line a room of TIE, even one
   * that is already past its bound, so this must too: any line beyond a shorter limit would go
   * unlisted, and be overrun.
   */
  stepLimit(leastSlope: number): number {
    const { c, g, length, signed } = this;
    const bound = 1 + (this.levelError + TIE);
    return kernels.ratioStepLimit(c, g, length, signed, bound, this.slopeError + leastSlope, TIE);
  }

  /** Lists the lines that may be within `distance` of their bound at `step`, and counts them. */
  listReaching(step: number, distance: number, list: Int32Array): number {
    const { c, g, length, signed } = this;
    const error = this.levelError + Math.abs(step) * this.slopeError;
    const [at, bound] = Number.isFinite(step) ? [step, 1 - TIE - error - distance] : [0, -Infinity];
    return kernels.ratioListReaching(c, g, length, signed, at, bound, addressOf(list));
  }

  clear(): void {
    this.levels.fill(0);
    this.slopes.fill(0);
    this.levelError = this.slopeError = 0;
  }

  /** Moves u by `step` along r. */
  advance(step: number): void {
    addScaled(this.levels, step, this.slopes);
    this.levelError += step * this.slopeError;
  }
}
