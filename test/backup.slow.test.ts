/** The steps in docs/operations.md for backing up and restoring a cluster. */
import { delimiter, join } from 'node:path';
import { installedBinaries } from '../apps/cli/embedded/binaries.js';
import { describeNeeding } from './support/processes.js';
import { GRID } from './support/specs.js';
import { Fleet } from './support/stack.js';

// npm's build has no pg_dump, and an older one refuses to dump a newer server.
const programs = installedBinaries(process.env.PATH.split(delimiter))?.folder;

describeNeeding('a Postgres 18 on the PATH', programs)('a dump of a running cluster', () => {
  let original, restored;

  beforeAll(async () => {
    [original, restored] = [new Fleet('postgres'), new Fleet('postgres')];
    await Promise.all([original.open(), restored.open()]);
  });
  afterAll(() => Promise.all([original.close(), restored.close()]));

  async function run(program, args) {
    const { code, stderr } = await original.spawn(join(programs, program), args).finished;
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  }

  test('restores on another server, which finishes the experiment with the same rows', async () => {
    await original.serve();
    const worker = await original.worker();
    const id = await original.api.run(GRID);
    // Stopped, so that the dump is sure to see the experiment half done.
    await worker.stop();
    await original.api.control(id, 'extend', { trials: 2 * GRID.trials });

    const dump = join(original.folder, 'backup.dump');
    await run('pg_dump', [
      '--format=custom',
      '--no-privileges',
      '--exclude-schema=phasegrid_queue',
      `--file=${dump}`,
      original.env.DATABASE_URL,
    ]);
    await run('pg_restore', ['--no-owner', `--dbname=${restored.env.DATABASE_URL}`, dump]);
    await restored.serve();
    expect(await restored.api.experiment(id)).toMatchObject({
      trials_done: 80,
      trials_planned: 160,
    });

    const [expected, actual] = await Promise.all(
      [original, restored].map(async (fleet) => {
        await fleet.worker();
        await fleet.api.completion(id);
        return fleet.api.fingerprint(id);
      }),
    );
    expect(actual.trials).toHaveLength(160);
    expect(actual).toEqual(expected);
    // The dump holds neither the read-only role nor its grants.
    const counted = await restored.phasegrid(['sql', 'select count(*) from recovery_trials']);
    expect(counted.stdout).toContain('160');

    // On a Redis that both use, neither may take the other's batches.
    const [ours, theirs] = await Promise.all(
      [original, restored].map((fleet) =>
        fleet.sql('select name from phasegrid_private.queue_owner'),
      ),
    );
    expect(ours).not.toEqual(theirs);
  });
});
