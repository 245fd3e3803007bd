/**
 * `npm run soak`: SOAK_FAULTS faults on each queue, with the default lease. SOAK_SEED repeats their
 * order. They come in rounds, each one experiment, so that a difference shows soon after its cause.
 */
import { randomInt } from 'node:crypto';
import { Random } from '#algorithms/random/random';
import { describeWithNamespaces } from '../support/machines.js';
import { polling } from '../support/processes.js';
import { withParams } from '../support/specs.js';
import { describeOnBothBackends } from '../support/stack.js';
import { faultsOn, inflict, STEADY_RUN } from './faults.js';
import { HARSH_FAULTS, HARSH_REDIS_FAULTS, HarshFleet } from './harsh-faults.js';

const FAULT_COUNT = Number(process.env.SOAK_FAULTS ?? 1000);
const SEED = Number(process.env.SOAK_SEED ?? randomInt(1e9));
const MOST_MS_A_FAULT = 120_000;
/** A round ends with this many trials left, which is more than can run during one fault. */
const RESERVE = 3000;

// Asking more often would take more of the processor than the run does.
polling.everyMs = 400;

const LONG_RUN = withParams(
  STEADY_RUN,
  { ms: 80 },
  { trials: { min: 20, max: 10_000, half_width: 0.018 } },
);

/** Every fault comes once before any comes again, so that a short soak has them all. */
function* shuffled(faults, random) {
  for (;;) {
    const left = [...faults];
    while (left.length > 0) yield left.splice(random.below(left.length), 1)[0];
  }
}

async function finishQuickly(fleet, id) {
  const worker = await fleet.worker([], { TEST_NO_WAITING: '1' });
  await fleet.api.completion(id, 600_000);
  await worker.stop();
  return fleet.api.fingerprint(id);
}

describeWithNamespaces(`${FAULT_COUNT} faults with SOAK_SEED=${SEED}`, () =>
  describeOnBothBackends('leave', (backend) => {
    const say = (text) => process.stderr.write(`${backend}: ${text}\n`);
    let fleet;
    afterAll(() => fleet?.close());

    test(
      'the rows of an undisturbed run',
      async () => {
        say(`SOAK_SEED=${SEED}`);
        fleet = new HarshFleet(backend);
        const { api } = await fleet.openWithServices();
        const undisturbed = await finishQuickly(fleet, await api.submit(LONG_RUN));
        const harsh = { ...HARSH_FAULTS, ...(backend === 'redis' && HARSH_REDIS_FAULTS) };
        const random = Random.fromSeed(SEED);
        const faults = shuffled([...faultsOn(backend), ...Object.entries(harsh)], random);

        for (let count = 0; count < FAULT_COUNT;) {
          const id = await api.submit(LONG_RUN);
          await api.when(id, 'has started', ({ trials_done }) => trials_done > 0);
          const trialsLeft = async () =>
            undisturbed.trials.length - (await api.experiment(id)).trials_done;
          do {
            const [name, fault] = faults.next().value;
            expect((await api.experiment(id)).status).toBe('running');
            say(`${++count}, ${name}`);
            say(`went on after ${await inflict(fleet, id, fault, random)} s`);
          } while (count < FAULT_COUNT && (await trialsLeft()) > RESERVE);
          expect(await finishQuickly(fleet, id)).toEqual(undisturbed);
          say(`${undisturbed.trials.length} trials are equal after ${count} faults`);
          await api.succeed('DELETE', `/v1/experiments/${id}`);
        }
      },
      (FAULT_COUNT + 10) * MOST_MS_A_FAULT,
    );
  }),
);
