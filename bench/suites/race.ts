/** Whole recovery trials from small to large, beside the quickest peer, in CPU time on one thread. */
import { KERNEL_BUILD } from '#algorithms/kernels/kernels';
import type { Params } from '#engine/model/parameter';
import { median } from '../median.js';
import { runPeer } from '../peers/run-peer.js';
import { printTable } from '../table.js';
import { type Timing, TrialTimer } from '../trial-timer.js';

const ROUNDS = 3;
const SECONDS = 0.8;
const TARGET = 1.5;
const EXACT = 1e-4;
/** A ratio this high says that the peer is unsuited to the case, so the mean leaves it out. */
const FLATTERING = 100;

/** `lead` is how many times as fast as this peer SPAMS has been measured to be. Debian lacks SPAMS. */
type Case = [
  algorithm: string,
  m: number,
  n: number,
  k: number,
  peer: string,
  lead?: number,
  more?: Params,
];

const [EXPANDER, FOURIER] = [{ matrix: 'expander' }, { matrix: 'fourier' }];

const CASES: readonly Case[] = [
  ['l1', 100, 200, 30, 'lars', 7],
  ['l1', 200, 800, 35, 'lars'],
  ['l1', 500, 1000, 150, 'lars', 1.75],
  ['l1', 500, 1000, 230, 'lars', 3],
  ['l1', 700, 700, 400, 'lu'],
  ['l1', 1500, 1500, 1000, 'lu'],
  ['l1', 900, 300, 20, 'cholesky', 1, { noise: 0.1 }],
  ['l1', 2000, 4000, 600, 'lars', 1.2],
  ['l1', 600, 20_000, 50, 'highs', 1, EXPANDER],
  ['l1', 900, 1000, 560, 'chambolle_pock', 1, EXPANDER],
  ['l1', 1000, 1000, 900, 'lu', 1, { ...EXPANDER, d: 12 }],
  ['l1', 1600, 2000, 800, 'chambolle_pock', 1, EXPANDER],
  ['l1', 1800, 60_000, 120, 'chambolle_pock', 1, EXPANDER],
  ['l1', 6000, 20_000, 1000, 'chambolle_pock', 1, EXPANDER],
  ['l1', 1000, 3000, 200, 'douglas_rachford', 1, FOURIER],
  ['l1', 512, 2048, 200, 'douglas_rachford', 1, FOURIER],
  ['l1', 4096, 4096, 3000, 'adjoint', 1, FOURIER],
  ['l1', 4096, 16_384, 600, 'douglas_rachford', 1, FOURIER],
  ['l1', 16_384, 65_536, 2400, 'douglas_rachford', 1, FOURIER],
  ['bpdn', 500, 1000, 100, 'lars_to_noise', 1, { noise: 0.05 }],
  ['bpdn', 2048, 8192, 700, 'douglas_rachford', 1, { ...FOURIER, noise: 0.05 }],
  ['omp', 500, 1000, 40, 'omp', 1.2, { steps: 40 }],
  ['omp', 2000, 4000, 300, 'omp', 1.2, { steps: 300, signal: 'gaussian' }],
  ['niht', 500, 1000, 80, 'niht'],
  ['niht', 65_536, 262_144, 6000, 'niht', 1, FOURIER],
  ['niht', 4096, 16_384, 400, 'niht', 1, { ...FOURIER, noise: 0.05 }],
  ['cosamp', 300, 900, 40, 'cosamp'],
  ['cosamp', 1000, 2000, 200, 'cosamp'],
  ['cosamp', 16_384, 65_536, 1500, 'cosamp', 1, FOURIER],
  ['cosamp', 4000, 14_641, 400, 'cosamp', 1, FOURIER],
  ['amp', 500, 1000, 120, 'amp'],
  ['amp', 2000, 4000, 500, 'amp'],
  ['l2', 590, 600, 20, 'cholesky'],
  ['l2', 1300, 1500, 20, 'cholesky'],
  ['l2', 300, 1200, 30, 'cholesky'],
  ['l2', 1000, 2000, 100, 'cholesky'],
  ['l2', 100, 5000, 10, 'cholesky'],
  ['l2', 25_000, 131_072, 100, 'adjoint', 1, FOURIER],
];

interface Round {
  /** With the fastest kernels, and with WebAssembly alone. */
  readonly ours: readonly Timing[];
  readonly theirs: Timing;
}

async function race(timers: readonly TrialTimer[], params: Params, peer: string): Promise<Round[]> {
  for (const timer of timers) await timer.time(params, SECONDS);
  const rounds: Round[] = [];
  while (rounds.length < ROUNDS) {
    const theirs = await runPeer<Timing>('race.py', { ...params, peer, seconds: SECONDS });
    const ours: Timing[] = [];
    for (const timer of timers) ours.push(await timer.time(params, SECONDS));
    rounds.push({ ours, theirs });
  }
  return rounds;
}

function speedUpText(ratios: readonly number[]): string {
  const [middle, least, greatest] = [median(ratios), Math.min(...ratios), Math.max(...ratios)];
  const range = `${least.toFixed(1)} to ${greatest.toFixed(1)}`;
  return `${middle.toFixed(2)} (${range})${middle < TARGET ? ' MISSED' : ''}`;
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** BENCH_ONLY=amp,l2 runs only those algorithms. */
export async function run(): Promise<boolean> {
  const only = process.env.BENCH_ONLY?.split(',');
  const timers = [new TrialTimer(KERNEL_BUILD), new TrialTimer('wasm')];
  const rows: string[][] = [];
  const counted: number[][] = [];
  let accurate = true;
  for (const [algorithm, m, n, k, peer, lead = 1, more = {}] of CASES) {
    if (only && !only.includes(algorithm)) continue;
    const rounds = await race(timers, { algorithm, m, n, k, ...more }, peer);
    const middle = (pick: (round: Round) => number): number => median(rounds.map(pick));
    const ratios = timers.map((_, i) =>
      rounds.map(({ ours, theirs }) => theirs.ms / lead / ours[i].ms),
    );
    const allowed = Math.max(EXACT, 1.5 * middle(({ theirs }) => theirs.error));
    const isAsGood = middle(({ ours }) => ours[0].error) <= allowed;
    accurate &&= isAsGood;
    if (median(ratios[0]) < FLATTERING) counted.push(ratios.map(median));
    rows.push([
      `${algorithm}, ${more.matrix ?? 'gaussian'} ${m} × ${n}, k = ${k}${more.noise ? ', noisy' : ''}${isAsGood ? '' : ' LESS ACCURATE'}`,
      middle(({ ours }) => ours[0].ms).toFixed(2),
      lead > 1 ? `${peer} / ${lead}` : peer,
      middle(({ theirs }) => theirs.ms / lead).toFixed(2),
      ...ratios.map(speedUpText),
    ]);
  }
  printTable(
    ['Case', 'ms a trial', 'Peer', 'Peer ms', `Speed-up, ${KERNEL_BUILD}`, 'Speed-up, wasm'],
    rows,
  );
  const means = timers.map((_, i) => geometricMean(counted.map((ratios) => ratios[i])).toFixed(1));
  console.log(
    `The geometric means, without ratios above ${FLATTERING}, are ${means.join(' and ')}.`,
  );
  return accurate;
}
