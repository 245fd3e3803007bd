import { onHeap, withScratch } from '#algorithms/kernels/heap';
import { HeapOperator } from '#algorithms/linalg/heap-operator';
import type { Operator } from '#algorithms/linalg/operator';
import { toDense } from '#algorithms/linalg/sparse-vector';
import { requireMeasurable } from '#algorithms/linalg/vector';
import { Random } from '#algorithms/random/random';
import type { Params } from '#engine/model/parameter';
import { readVector } from '#plugins/read-values';
import { operatorBehind, readMatrix } from '#plugins/operators';
import type { Vector } from '#plugins/types';
import { recoveryKind } from '#kinds/recovery/kind';
import { poseOwn } from '#kinds/recovery/own-problem';
import type { RecoveryAnswer } from '#kinds/recovery/types';
import { pointOf } from './point-of.js';

type Products = Pick<Operator, 'rows' | 'cols'> &
  Record<'multiply' | 'multiplyTransposed', (vector: Float64Array) => Vector>;

export interface SolveRequest {
  /** The matrix that a plug-in was given, an array of rows, or any object with the two products. */
  readonly A: Products | readonly Vector[];
  readonly y: Vector;
  readonly k: number;
  /** ‖e‖₂, which is 0 by default. */
  readonly noiseNorm?: number;
  readonly random?: Random;
}

export interface Solved {
  readonly estimate: Float64Array;
  readonly iterations?: number;
  readonly converged?: boolean;
}

class CallersOperator extends HeapOperator {
  constructor(private readonly A: Products) {
    super(A.rows, A.cols);
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    out.set(readVector('Ax', this.A.multiply(x.slice()), this.rows));
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    out.set(readVector('Aᵀr', this.A.multiplyTransposed(r.slice()), this.cols));
  }
}

/** Runs a built-in `recovery` solver, such as `omp` or `l1`, with its options as a spec names them. */
export function solve(algorithm: string, problem: SolveRequest, options: Params = {}): Solved {
  const { k, noiseNorm = 0, random = Random.fromSeed(1) } = problem;
  const declared = recoveryKind.algorithms.find(({ name }) => name === algorithm);
  return withScratch(() => {
    const given = problem.A;
    const A =
      operatorBehind(given) ??
      ('multiply' in given
        ? new CallersOperator(given)
        : readMatrix(given, given.length, given[0]?.length));
    const y = onHeap(readVector('y', problem.y, A.rows));
    requireMeasurable('y', y);
    const posed = poseOwn({ A, y, k, noiseNorm }, declared);
    if (typeof posed === 'string') throw new TypeError(`This solver needs ${posed}.`);
    const { n, m } = posed.params;
    const point = pointOf(recoveryKind, { ...posed.params, ...options, algorithm, n, m, k });
    const input = { ...posed.problem, options: point.options, random };
    const { estimate, iterations, converged } = point.algorithm.solve(input) as RecoveryAnswer;
    return {
      estimate: 'indices' in estimate ? toDense(estimate) : estimate.slice(),
      iterations,
      converged,
    };
  });
}
