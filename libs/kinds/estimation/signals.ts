import { part } from '#algorithms/kernels/heap';
import type { Prior } from '#algorithms/estimation/bayes/priors';
import { pow } from '#algorithms/kernels/portable-math';
import { scale } from '#algorithms/linalg/vector';
import { drawNormals, drawSigns } from '#algorithms/random/bulk';
import type { Random } from '#algorithms/random/random';
import { type EstimationParams, groupSizeOf, partsOf, type SignalFamily } from './types.js';

const rateOf = ({ n, k, block }: EstimationParams): number => (k * block) / n;

function normals(params: EstimationParams, blocks: number, random: Random): Float64Array {
  return drawNormals(random, blocks * groupSizeOf(params), Math.sqrt(1 / partsOf(params)));
}

function unitModuli(params: EstimationParams, blocks: number, random: Random): Float64Array {
  if (params.field === 'real') return drawSigns(random, blocks * groupSizeOf(params));
  // A row of real parts is followed by its row of imaginary parts.
  const values = normals(params, blocks, random);
  for (let row = 0; row < values.length; row += 2 * params.vectors) {
    for (let re = row, im = row + params.vectors; re < row + params.vectors; re++, im++) {
      const modulus = Math.sqrt(values[re] * values[re] + values[im] * values[im]);
      values[re] /= modulus;
      values[im] /= modulus;
    }
  }
  return values;
}

function modulusPrior(params: EstimationParams, moduli: number[]): Prior {
  return { rate: rateOf(params), moduli, complex: params.field === 'complex' };
}

const gaussian: SignalFamily = {
  name: 'gaussian',
  description: 'Independent normal entries of variance 1, circular if they are complex.',
  values: normals,
  prior: (params) => ({ rate: rateOf(params), variance: 1 / partsOf(params) }),
};

const signs: SignalFamily = {
  name: 'signs',
  description: 'Entries of modulus 1, with uniformly random signs or phases.',
  values: unitModuli,
  prior: (params) => modulusPrior(params, [1]),
};

const bernoulliGaussian: SignalFamily = {
  ...gaussian,
  name: 'bernoulli-gaussian',
  description:
    'As `gaussian`, but each row or block is non-zero independently, so k is the expected count. ' +
    'Solvers are told k, and not the count that was drawn.',
  support(params, random) {
    const blocks = Array.from({ length: params.n / params.block }, (_, index) => index);
    return blocks.filter(() => random.uniform() < rateOf(params));
  },
};

function levels({ k, range_db }: EstimationParams): number[] {
  const moduli = Array.from({ length: k }, (_, i) =>
    pow(10, (-Number(range_db) * i) / Math.max(1, k - 1) / 20),
  );
  const power = moduli.reduce((sum, modulus) => sum + modulus * modulus, 0) / k;
  return moduli.map((modulus) => modulus / Math.sqrt(power));
}

const dynamicRange: SignalFamily = {
  name: 'dynamic-range',
  description:
    'As `signs`, but the k rows or blocks have moduli that are evenly spaced in decibels, in random order.',
  options: {
    range_db: {
      type: 'number',
      description: '20·log₁₀ of the largest modulus over the smallest.',
      default: 20,
      min: 0,
      max: 100,
    },
  },
  values(params, blocks, random) {
    const values = unitModuli(params, blocks, random);
    random
      .shuffle(levels(params))
      .forEach((modulus, at) => scale(part(values, at, groupSizeOf(params)), modulus));
    return values;
  },
  prior: (params) => modulusPrior(params, levels(params)),
};

const nonnegative: SignalFamily = {
  name: 'nonnegative',
  description: 'The magnitudes of standard normal entries. It is real, and has no blocks.',
  mean: Math.sqrt(2 / Math.PI),
  check: ({ field, block }) =>
    field === 'real' && block === 1
      ? undefined
      : 'signal nonnegative needs field real and block 1: change those, or use gaussian',
  values: (params, blocks, random) => normals(params, blocks, random).map(Math.abs),
};

export const SIGNALS: readonly SignalFamily[] = [
  gaussian,
  signs,
  bernoulliGaussian,
  dynamicRange,
  nonnegative,
];
