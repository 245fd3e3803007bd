import type { SparseVector } from '../linalg/sparse-vector.js';
import { type Ending, FITTED, type Solution } from './solution.js';

/** A residual this many times y has diverged; stopping here keeps every figure finite. */
const DIVERGED = 1e3;
/** A residual must fall by this share to count as lower. */
const IMPROVEMENT = 1e-6;

export interface IterationLimits {
  readonly maxIterations: number;
  /** The iterations without a new lowest residual that count as a stall. */
  readonly patience?: number;
}

interface Iterate {
  readonly x: SparseVector;
  readonly residualNorm: number;
  readonly iteration: number;
}

/** The stopping rule of the iterative methods, which sees only the size of the residual. */
export class Progress {
  private latest: Iterate;
  private lowest: Iterate;
  private hasGivenUp = false;

  /** The residual has stopped falling after `patience` iterations without a new lowest value. */
  constructor(
    start: SparseVector,
    private readonly startNorm: number,
    private readonly maxIterations: number,
    private readonly patience: number,
    private readonly observe?: (x: SparseVector) => void,
  ) {
    this.latest = this.lowest = { x: start, residualNorm: startNorm, iteration: 0 };
  }

  get running(): boolean {
    return this.ending === undefined;
  }

  /** The iterations since the lowest residual. */
  get idle(): number {
    return this.latest.iteration - this.lowest.iteration;
  }

  /** Counts it as stalled now, for a method that sees that more patience could not help. */
  giveUp(): void {
    this.hasGivenUp = true;
  }

  record(x: SparseVector, residualNorm: number): void {
    this.observe?.(x);
    this.latest = { x, residualNorm, iteration: this.latest.iteration + 1 };
    if (residualNorm < (1 - IMPROVEMENT) * this.lowest.residualNorm) this.lowest = this.latest;
  }

  last(): Solution {
    return this.solution(this.latest);
  }

  /** The iterate with the lowest residual, for methods that wander when they cannot fit y. */
  best(): Solution {
    return this.solution(this.fitted ? this.latest : this.lowest);
  }

  private solution({ x, residualNorm }: Iterate): Solution {
    const settled = this.stalled && residualNorm <= this.startNorm;
    const converged = this.fitted || settled;
    return { estimate: x, iterations: this.latest.iteration, converged, ending: this.ending };
  }

  private get ending(): Ending | undefined {
    if (this.fitted) return 'converged';
    if (!(this.latest.residualNorm <= DIVERGED * this.startNorm)) return 'diverged';
    if (this.stalled) return 'stalled';
    return this.latest.iteration < this.maxIterations ? undefined : 'capped';
  }

  private get fitted(): boolean {
    return this.latest.residualNorm <= FITTED * this.startNorm;
  }

  private get stalled(): boolean {
    return this.hasGivenUp || this.idle >= this.patience;
  }
}
