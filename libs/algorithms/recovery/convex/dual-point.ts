import { allocate, allocateUninitialised } from '../../kernels/heap.js';
import type { Operator } from '../../linalg/operator.js';
import { createScreen, type Screen } from '../../linalg/screen.js';
import { addScaled, norm2 } from '../../linalg/vector.js';
import { Lines, TIE } from './lines.js';
import { isWorthWatching, WatchList } from './watch-list.js';

/** A column whose cosine with the direction is below this does not move along it. */
export const ORTHOGONAL = 1e-11;

export interface Constraint {
  readonly column: number;
  readonly sign: number;
}

/** A point u that stays within |aⱼᵀu| ≤ 1 for every column j, or aⱼᵀu ≤ 1 when not `signed`. */
export class DualPoint {
  readonly u: Float64Array;
  readonly screen: Screen;
  /** Levels are about 0 at held columns, which hides them from the scans. */
  private readonly lines: Lines;
  private readonly watchList?: WatchList;
  private readonly candidates: Int32Array;

  /** `held` is non-zero at the columns to which every direction will be orthogonal. */
  constructor(
    A: Operator,
    private readonly signed: boolean,
    private readonly held: Int8Array,
  ) {
    this.u = allocate(A.rows);
    this.screen = createScreen(A);
    this.lines = new Lines(A.cols, signed);
    if (isWorthWatching(A, this.screen)) {
      this.watchList = new WatchList(A, signed, this.screen, held, this.lines);
    }
    this.candidates = allocateUninitialised(Int32Array, A.cols);
  }

  /** Moves along r until a constraint becomes tight, and returns it; undefined if none ever does. */
  advance(r: Float64Array): Constraint | undefined {
    const { screen, lines, candidates } = this;
    const { levels, slopes } = lines;
    const leastSlope = ORTHOGONAL * screen.largestNorm * norm2(r);
    if (this.watchList) this.watchList.aim(this.u, r, leastSlope);
    else lines.slopeError = screen.estimate(r, slopes);
    const count = this.listCandidates(leastSlope);
    screen.refine(candidates, count, r, slopes);
    screen.refine(candidates, count, this.u, levels);

    const column = this.firstToBlock(count, leastSlope);
    if (column === undefined) return undefined;
    const sign = Math.sign(slopes[column]);
    const step = this.room(column) / Math.abs(slopes[column]);
    addScaled(this.u, step, r);
    lines.advance(step);
    levels[column] = 0;
    return { column, sign };
  }

  /** Watches a tight constraint again, once its column is no longer held. */
  release({ column, sign }: Constraint): void {
    this.watchList?.watch(column);
    this.lines.levels[column] = sign;
  }

  /** Lists the free columns that could block first, given the errors of the estimates. */
  private listCandidates(leastSlope: number): number {
    const { lines, candidates, held } = this;
    const listed = lines.listReaching(lines.stepLimit(leastSlope), 0, candidates);
    let count = 0;
    for (let i = 0; i < listed; i++) if (!held[candidates[i]]) candidates[count++] = candidates[i];
    // Errors near 1 list hidden columns too, and once refined their lines must be kept up to date.
    for (let i = 0; i < count; i++) this.watchList?.watch(candidates[i]);
    return count;
  }

  /** Harris's ratio test: of the constraints that tie for first, the one approached fastest. */
  private firstToBlock(count: number, leastSlope: number): number | undefined {
    const { candidates } = this;
    let limit = Infinity;
    for (let i = 0; i < count; i++) {
      const speed = this.speed(candidates[i]);
      if (speed > leastSlope) limit = Math.min(limit, (this.room(candidates[i]) + TIE) / speed);
    }
    let first: number | undefined;
    let toBeat = leastSlope;
    for (let i = 0; i < count; i++) {
      const speed = this.speed(candidates[i]);
      if (speed > toBeat && this.room(candidates[i]) <= limit * speed) {
        first = candidates[i];
        // Rounding must not decide between equal speeds, or the answer would depend on y's scale.
        toBeat = speed + leastSlope;
      }
    }
    return first;
  }

  private speed(j: number): number {
    const slope = this.lines.slopes[j];
    return this.signed ? Math.abs(slope) : slope;
  }

  private room(j: number): number {
    const { levels, slopes } = this.lines;
    return Math.max(0, 1 - Math.sign(slopes[j]) * levels[j]);
  }
}
