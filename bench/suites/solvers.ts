/** Whole recovery trials beside scikit-learn, HiGHS and NumPy, in CPU time on one thread. */
import { type Point, requirePoint } from '#engine/model/resolve-point';
import { recoveryKind } from '#kinds/recovery/kind';
import { trialRunner } from '#engine/trial/run-trial';
import { runPeer } from '../peers/run-peer.js';
import { withInstanceFiles } from '../peers/share-instances.js';
import { isSameRate, type Tally } from '../same-rate.js';
import { printTable } from '../table.js';

const SEED = 1;
/** The machine's speed drifts, so the two sides take turns, and the median ratio is reported. */
const ROUNDS = 3;

const PEERS = {
  lars: 'scikit-learn lars_path',
  highs: 'HiGHS',
  omp: 'scikit-learn orthogonal_mp',
  niht: 'NumPy loop',
};

interface Case {
  readonly params: {
    algorithm: string;
    matrix: string;
    m: number;
    n: number;
    k: number;
    steps?: number;
  };
  readonly peer: keyof typeof PEERS;
  /** Both counts are for one round. */
  readonly trials: number;
  readonly peerTrials: number;
  /** The speed-up aimed at. */
  readonly target: number;
}

interface Timing {
  readonly ms: number;
  /** Trial by trial. */
  readonly recovered: readonly boolean[];
}

interface PeerTiming extends Timing {
  readonly blas: string;
}

interface Round {
  readonly ours: Timing;
  readonly theirs: PeerTiming;
  readonly ratio: number;
}

const gaussian = (m: number, n: number, k: number): Omit<Case['params'], 'algorithm'> => ({
  matrix: 'gaussian',
  m,
  n,
  k,
});
const expander = (m: number, n: number, k: number): Omit<Case['params'], 'algorithm'> => ({
  matrix: 'expander',
  m,
  n,
  k,
});

const CASES: readonly Case[] = [
  {
    params: { algorithm: 'l1', ...gaussian(100, 200, 30) },
    peer: 'lars',
    trials: 2000,
    peerTrials: 200,
    target: 5,
  },
  {
    params: { algorithm: 'l1', ...gaussian(500, 1000, 150) },
    peer: 'lars',
    trials: 60,
    peerTrials: 20,
    target: 2.5,
  },
  {
    params: { algorithm: 'l1', ...expander(600, 20_000, 50) },
    peer: 'highs',
    trials: 150,
    peerTrials: 4,
    target: 40,
  },
  {
    params: { algorithm: 'ssmp', ...expander(800, 20_000, 50) },
    peer: 'highs',
    trials: 250,
    peerTrials: 4,
    target: 100,
  },
  {
    params: { algorithm: 'omp', ...gaussian(500, 1000, 40), steps: 40 },
    peer: 'omp',
    trials: 300,
    peerTrials: 100,
    target: 2,
  },
  {
    params: { algorithm: 'niht', ...gaussian(500, 1000, 80) },
    peer: 'niht',
    trials: 250,
    peerTrials: 100,
    target: 1.5,
  },
];

/** HiGHS has time for too few trials to compare rates, so it solves our first instances. */
function sharesInstances({ peer }: Case): boolean {
  return peer === 'highs';
}

/** Trials are dealt to the rounds in turn, so that the rounds' first trials are the first of all. */
function trialsFrom(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + ROUNDS * i);
}

async function timeOurs(point: Point, trials: readonly number[]): Promise<Timing> {
  const runTrial = trialRunner(point, SEED);
  const recovered: boolean[] = [];
  const started = process.cpuUsage();
  for (const trial of trials) {
    const { outcome, message } = await runTrial(trial);
    if (outcome === 'error') throw new Error(message);
    recovered.push(outcome === 'success');
  }
  const { user, system } = process.cpuUsage(started);
  return { ms: (user + system) / 1000 / trials.length, recovered };
}

/** The peer runs with OpenBLAS's own choice of kernels and with any that is set, and keeps the best. */
async function timePeer(
  { params: { matrix, m, n, k }, peer, peerTrials }: Case,
  round: number,
  files?: readonly string[],
): Promise<PeerTiming> {
  const request = { peer, matrix, m, n, k, trials: peerTrials, seed: SEED + round, files };
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE } = process.env;
  const pinned = { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE };
  const settings = OPENBLAS_CORETYPE && peer !== 'highs' ? [{}, pinned] : [{}];
  const runs: PeerTiming[] = [];
  for (const env of settings) runs.push(await runPeer('solvers.py', request, env));
  return runs.reduce((best, run) => (run.ms < best.ms ? run : best));
}

async function timeRounds(benchmark: Case): Promise<Round[]> {
  const { params, trials, peerTrials } = benchmark;
  const point = requirePoint(recoveryKind, params);
  // Other trials come first, uncounted, while the compiler is at work.
  await timeOurs(point, trialsFrom(ROUNDS * trials, trials / 2));

  const rounds: Round[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const ours = await timeOurs(point, trialsFrom(round, trials));
    const theirs = sharesInstances(benchmark)
      ? await withInstanceFiles(point, SEED, trialsFrom(round, peerTrials), (files) =>
          timePeer(benchmark, round, files),
        )
      : await timePeer(benchmark, round);
    rounds.push({ ours, theirs, ratio: theirs.ms / ours.ms });
  }
  return rounds;
}

function tally(timings: readonly Timing[]): Tally {
  const outcomes = timings.flatMap(({ recovered }) => recovered);
  return { successes: outcomes.filter(Boolean).length, trials: outcomes.length };
}

function agreeTrialByTrial({ ours, theirs }: Round): boolean {
  return theirs.recovered.every((recovered, i) => recovered === ours.recovered[i]);
}

export async function run(): Promise<boolean> {
  const rows: string[][] = [];
  const libraries = new Set<string>();
  let outcomesAgree = true;
  for (const benchmark of CASES) {
    const { algorithm, matrix, m, n, k } = benchmark.params;
    const rounds = (await timeRounds(benchmark)).sort((a, b) => a.ratio - b.ratio);
    const median = rounds[ROUNDS >> 1];
    const ours = tally(rounds.map((round) => round.ours));
    const theirs = tally(rounds.map((round) => round.theirs));
    const same =
      isSameRate(ours, theirs) && (!sharesInstances(benchmark) || rounds.every(agreeTrialByTrial));
    outcomesAgree &&= same;
    for (const round of rounds) libraries.add(round.theirs.blas);
    rows.push([
      `${algorithm}, ${matrix} ${m}×${n}, k = ${k}`,
      median.ours.ms.toFixed(2),
      PEERS[benchmark.peer],
      median.theirs.ms.toFixed(1),
      `${median.ratio.toFixed(1)}× (${rounds[0].ratio.toFixed(1)} to ${rounds[ROUNDS - 1].ratio.toFixed(1)})`,
      `${benchmark.target}×${median.ratio < benchmark.target ? ' MISSED' : ''}`,
      `${ours.successes}/${ours.trials}, ${theirs.successes}/${theirs.trials}${same ? '' : ' DIFFER'}`,
    ]);
  }
  printTable(
    ['Case', 'ms a trial', 'Peer', 'Peer ms', 'Speed-up', 'Target', 'Successes: ours, peer'],
    rows,
  );
  console.log(`Times are from the median of ${ROUNDS} rounds, with the range of their ratios.`);
  console.log('HiGHS solved our first instances, and its outcomes were compared trial by trial.');
  console.log(`Peers used ${[...libraries].join('; ')}.`);
  return outcomesAgree;
}
