/**
 * Simplex steps for min ‖x‖₁, among the columns that a tableau watches. The column with the steepest
 * edge enters, and x moves as far as its norm falls, past any changes of sign (Barrodale and
 * Roberts, 1973).
 */
import { allocate } from '../../kernels/heap.js';
import { sin } from '../../kernels/portable-math.js';
import { addScaled, maxAbs } from '../../linalg/vector.js';
import { kthLargestMagnitude } from '../../selection/top-k.js';
import type { Tableau } from './tableau.js';

/**
 * At an exact zero the steps could cycle, so the entries of x are moved a little: by a share of a
 * small one, which leaves faint noise intact, but by more than the rounding of the largest.
 */
const NUDGE = { rank: 0.9, ofSmall: 1e-8, ofLargest: 1e-13 };
const LEAST_GAIN = 1e-10;

export class Descent {
  /** The objective's slope along each entry of x. */
  readonly slopes: Float64Array;
  steps = 0;
  private readonly rates: Float64Array;

  /** Takes over x, the weights of the basis. A negative one costs `negativeCost` times its size. */
  constructor(
    private readonly tableau: Tableau,
    private readonly x: Float64Array,
    private readonly negativeCost: number,
  ) {
    const small = kthLargestMagnitude(x, Math.ceil(NUDGE.rank * x.length));
    const nudge = Math.max(NUDGE.ofSmall * small, NUDGE.ofLargest * maxAbs(x));
    for (let i = 0; i < x.length; i++) x[i] += nudge * (2 + sin((i + 1) * (i + 1)));
    [this.slopes, this.rates] = [allocate(x.length), allocate(x.length)];
    this.updateSlopes();
  }

  run(maxSteps: number): void {
    this.tableau.price(this.slopes);
    for (; this.steps < maxSteps; this.steps++) {
      const entering = this.steepest();
      if (entering === undefined || !this.enter(entering)) return;
    }
  }

  /** How fast the objective falls as watched column t enters. */
  private gain(t: number): number {
    const level = this.tableau.level(t);
    return Math.max(level - 1, -level - this.negativeCost);
  }

  private steepest(): number | undefined {
    const { tableau } = this;
    let [entering, greatest] = [-1, 0];
    for (let t = 0; t < tableau.watched.length; t++) {
      const gain = this.gain(t);
      const steepness = (gain * gain) / (1 + tableau.squaredLength(t));
      if (gain > LEAST_GAIN && steepness > greatest) [entering, greatest] = [t, steepness];
    }
    return entering < 0 ? undefined : entering;
  }

  /** False if no entry ends the move, which only rounding can cause. */
  private enter(t: number): boolean {
    const { tableau, x, rates } = this;
    const [column, sign] = [tableau.column(t), Math.sign(tableau.level(t))];
    // The greater an entry's rate, the sooner it reaches zero. Each that passes it lessens the gain.
    for (let i = 0; i < x.length; i++) {
      const rate = (sign * column[i]) / x[i];
      rates[i] = rate + Math.abs(rate);
    }
    let leaving = 0;
    for (let gain = this.gain(t); gain > 0; rates[leaving] = 0) {
      leaving = rates.indexOf(maxAbs(rates));
      if (!(rates[leaving] > 0)) return false;
      gain -= (1 + this.negativeCost) * Math.abs(column[leaving]);
    }
    const weight = x[leaving] / column[leaving];
    addScaled(x, -weight, column)[leaving] = weight;
    this.updateSlopes();
    tableau.exchange(leaving, t, this.slopes);
    return true;
  }

  private updateSlopes(): void {
    const { x, slopes, negativeCost } = this;
    for (let i = 0; i < x.length; i++) slopes[i] = 1 - (1 + negativeCost) * Number(x[i] < 0);
  }
}
