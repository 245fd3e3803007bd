/** Two ways to steer message passing towards the optimum of min ‖x‖₁ subject to ‖Ax − y‖₂ ≤ ε. */
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { sameSupport } from '../../linalg/sparse-arithmetic.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { norm2 } from '../../linalg/vector.js';
import { entriesAbove } from '../../selection/top-k.js';
import type { Program } from './certificate.js';
import type { MessagePassing } from './message-passing.js';

/** The quick guess ends when the residual and the deviation have both been this steady three times running. */
const STEADY = 0.01;
/** The threshold rises by this share of the share by which the residual is too short. */
const STEERING = 0.2;
/** It has stalled when this many steps leave that share of the deviation. */
const STALL = { steps: 15, share: 0.9 };
/** How many periods the close guess steers, waits between looks at the support, and takes in all. */
const PERIODS = { steering: 2, betweenLooks: 2, usual: 15, most: 30 };
/** The ascent takes as long as this many steps for each row of a dense matrix, or m³/n steps times that share. */
const ASCENT = { stepsPerRow: 0.6, share: 1 / 40, mostSteps: 50_000 };

export interface DenoisingGuess {
  readonly x: SparseVector;
  /** The weight of the lasso that x nearly solves. */
  readonly lambda: number;
  readonly iterations: number;
}

/** Near the optimum this is 1/(1 − ‖x‖₀/m) steps, and an error falls by e in two such periods. */
export function period({ epsilon }: Program, messages: MessagePassing): number {
  return Math.max(2, norm2(messages.z) / epsilon);
}

function beatsAscent(program: Program, messages: MessagePassing): boolean {
  const { rows, cols } = program.A;
  const steps =
    program.A instanceof DenseMatrix
      ? ASCENT.stepsPerRow * rows
      : Math.min(ASCENT.mostSteps, (ASCENT.share * rows * rows * rows) / cols);
  return PERIODS.usual * period(program, messages) <= steps;
}

/** For an optimum with far fewer than m non-zeros. It raises the threshold until ‖r‖ is about ε. */
export function guessQuickly(
  program: Program,
  messages: MessagePassing,
  maxIterations: number,
): DenoisingGuess | undefined {
  const { A, epsilon } = program;
  const start = messages.deviation;
  let [tau, earlier] = [messages.tau, start];
  for (let iterations = 1, steady = 0; iterations <= maxIterations; iterations++) {
    const before = messages.deviation;
    messages.step(tau * before);
    const { x, deviation, residualNorm, columnNorm } = messages;
    if (!(deviation < 10 * start)) return undefined;
    const shortfall = 1 - residualNorm / epsilon;
    steady =
      Math.max(Math.abs(shortfall), Math.abs(deviation / before - 1)) < STEADY ? steady + 1 : 0;
    if (steady === 3) {
      const lambda = tau * deviation * (1 - x.indices.length / A.rows) * columnNorm * columnNorm;
      return { x: entriesAbove(x, 0), lambda, iterations };
    }
    if (iterations % STALL.steps === 0) {
      const isStuck = tau === messages.tau && deviation > STALL.share * earlier;
      if (isStuck && beatsAscent(program, messages)) return undefined;
      earlier = deviation;
    }
    tau = Math.max(messages.tau, tau * (1 + STEERING * Math.max(-0.5, shortfall)));
  }
  return undefined;
}

/**
 * For an optimum with nearly m non-zeros, as above the phase transition. Where z keeps the share
 * 1 − ε/‖z‖ of itself, a fixed point has ‖r‖ = ε at any threshold, and so is the optimum. It is
 * reached soonest if that share is ‖x‖₀/m, so the threshold is first steered there, and then held.
 */
export function guessClosely(
  program: Program,
  messages: MessagePassing,
): DenoisingGuess | undefined {
  let iterations = 0;
  for (; iterations < PERIODS.steering * period(program, messages); iterations++) {
    if (!beatsAscent(program, messages)) return undefined;
    messages.stepTowards(1 - 1 / period(program, messages));
  }

  const threshold = messages.tau * messages.deviation;
  let [x, lambda] = [entriesAbove(messages.x, 0), 0];
  for (let periods = 0; periods < PERIODS.most; periods += PERIODS.betweenLooks) {
    if (!beatsAscent(program, messages)) return undefined;
    const end = iterations + PERIODS.betweenLooks * period(program, messages);
    for (; iterations < end; iterations++) {
      const share = Math.max(0, 1 - program.epsilon / norm2(messages.z));
      lambda = messages.stepKeeping(share, threshold);
    }
    const before = x;
    x = entriesAbove(messages.x, 0);
    if (sameSupport(x, before)) break;
  }
  return { x, lambda, iterations };
}
