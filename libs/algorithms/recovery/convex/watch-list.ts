/**
 * Spares the ratio test most of Aᵀr, by following only the columns that could be near their bound.
 *
 * A survey estimates Aᵀu₀ and Aᵀr₀ in full. Directions change slowly, so a later point is
 * u₀ + αr₀ + e with a short e, and its level at column j is within ‖aⱼ‖‖e‖ of the surveyed line's
 * at α. A column is watched from the moment that this no longer proves it slack. As with the
 * screen, the cost changes and the answer does not.
 */
import { allocate, allocateUninitialised } from '../../kernels/heap.js';
import type { Operator } from '../../linalg/operator.js';
import type { Screen } from '../../linalg/screen.js';
import { addScaled, dot, norm2, scale } from '../../linalg/vector.js';
import { Lines } from './lines.js';

/** With fewer entries than this, a whole product costs less than the bookkeeping. */
const LEAST_ENTRIES = 2 ** 18;
/** The first directions differ so much that a survey would be out of date at once. */
const UNWATCHED_STEPS = 16;

export function isWorthWatching(A: Operator, screen: Screen): boolean {
  return !screen.exact && A.rows * A.cols >= LEAST_ENTRIES;
}

export class WatchList {
  private readonly columns: Int32Array;
  private count = 0;
  private readonly watched: Uint8Array;
  private readonly reaching: Int32Array;
  private readonly surveyed: Lines;
  private readonly u0: Float64Array;
  private readonly r0: Float64Array;
  private readonly offset: Float64Array;
  /** The steps taken, and the columns multiplied, from the start of the last survey. */
  private steps = 0;
  private work = 0;
  private stepsToStart = UNWATCHED_STEPS;

  /** Keeps `lines` up to date at watched columns, and at 0, which hides them, at the others. */
  constructor(
    A: Operator,
    signed: boolean,
    private readonly screen: Screen,
    private readonly held: Int8Array,
    private readonly lines: Lines,
  ) {
    this.columns = allocateUninitialised(Int32Array, A.cols);
    this.reaching = allocateUninitialised(Int32Array, A.cols);
    this.watched = new Uint8Array(A.cols);
    this.surveyed = new Lines(A.cols, signed);
    this.u0 = allocate(A.rows);
    this.r0 = allocate(A.rows);
    this.offset = allocate(A.rows);
  }

  /** Estimates the line of every free column that could be the first to block u's move along r. */
  aim(u: Float64Array, r: Float64Array, leastSlope: number): void {
    const { lines, screen } = this;
    if (this.stepsToStart-- > 0) {
      lines.slopeError = screen.estimate(r, lines.slopes);
      return;
    }

    let limit = Infinity;
    // The list only grows, so a survey pays once a step would cost more than the mean so far.
    if (this.count * this.steps < this.work) {
      lines.slopeError = screen.estimate(r, lines.slopes, this.columns.subarray(0, this.count));
      limit = lines.stepLimit(leastSlope);
    }
    if (!Number.isFinite(limit)) {
      this.survey(u, r);
      limit = this.surveyed.stepLimit(leastSlope);
    }

    const known = this.count;
    this.watchReaching(u, r, limit);
    if (this.count > known) {
      const added = this.columns.subarray(known, this.count);
      lines.levelError = Math.max(lines.levelError, screen.estimate(u, lines.levels, added));
      lines.slopeError = screen.estimate(r, lines.slopes, added);
    }
    this.steps++;
    this.work += this.count;
  }

  /** The caller sets the column's level. */
  watch(column: number): void {
    if (this.watched[column]) return;
    this.watched[column] = 1;
    this.columns[this.count++] = column;
    this.surveyed.levels[column] = 0;
  }

  private survey(u: Float64Array, r: Float64Array): void {
    const { surveyed, lines, screen, held } = this;
    let free = 0;
    for (let j = 0; j < held.length; j++) if (!held[j]) this.columns[free++] = j;
    const columns = this.columns.subarray(0, free);
    surveyed.clear();
    surveyed.levelError = screen.estimate(u, surveyed.levels, columns);
    surveyed.slopeError = screen.estimate(r, surveyed.slopes, columns);
    scale(this.u0, 1, u);
    scale(this.r0, 1, r);
    lines.clear();
    this.watched.fill(0);
    this.count = this.steps = 0;
    this.work = 2 * free;
  }

  /** A constraint that is met at u and slack at u + step · r is slack on the way there. */
  private watchReaching(u: Float64Array, r: Float64Array, step: number): void {
    const { offset, r0, reaching, held } = this;
    let alpha = Infinity;
    let distance = 0;
    if (Number.isFinite(step)) {
      addScaled(addScaled(scale(offset, step, r), 1, u), -1, this.u0);
      alpha = dot(offset, r0) / dot(r0, r0);
      distance = this.screen.largestNorm * norm2(addScaled(offset, -alpha, r0));
    }
    const listed = this.surveyed.listReaching(alpha, distance, reaching);
    for (let i = 0; i < listed; i++) if (!held[reaching[i]]) this.watch(reaching[i]);
  }
}
