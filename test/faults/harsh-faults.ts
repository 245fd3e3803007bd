/** The faults that need root, for namespaces and a disk of their own, or that take long to pass. */
import { setTimeout } from 'node:timers/promises';
import { family, signalAll } from '../support/machines.js';
import { isRunning, MAIN, until } from '../support/processes.js';
import { SmallDisk } from '../support/small-disk.js';
import { FaultyFleet } from './faults.js';
import { FarMachine } from './network.js';

/** Its Postgres is on a small disk, and it can start workers on a far machine. */
export class HarshFleet extends FaultyFleet {
  async open() {
    this.disk = new SmallDisk(this.data.path);
    this.data.prepare();
    await super.open();
    this.far = await new FarMachine().open(this, this.links);
    return this;
  }

  async farWorker() {
    const env = {
      DATABASE_URL: this.far.urlFor(this.env.DATABASE_URL),
      REDIS_URL: this.far.urlFor(this.env.REDIS_URL) ?? '',
    };
    const command = [process.execPath, MAIN, 'worker', '--threads', '1'];
    const worker = this.spawn('nsenter', [...this.far.far, ...command], { env });
    await worker.says(/Worker ready/);
    return worker;
  }

  async close() {
    await this.stopChildren('SIGKILL');
    await this.postgres.stop();
    this.disk.close();
    await super.close();
  }
}

/** For up to twice the time after which a connection counts as silent. */
async function freeze(pids, random) {
  signalAll(pids, 'SIGSTOP');
  await setTimeout(random.below(20_000));
  signalAll(pids, 'SIGCONT');
}

export const HARSH_FAULTS = {
  async 'a worker is cut off by a partition'(fleet) {
    const worker = await fleet.farWorker();
    const holdsBatch = async () => (await fleet.batchesOf(worker)).length > 0;
    await until('it has a batch', holdsBatch);
    fleet.far.cut();
    await until('its batch is taken back', async () => !(await holdsBatch()), 60_000);
    fleet.far.mend();
    await until('it works again', holdsBatch, 60_000);
    await worker.stop('SIGKILL');
  },

  'the orchestrator is frozen': (fleet, _, random) =>
    freeze([fleet.orchestrator.process.pid], random),

  'Postgres is frozen': (fleet, _, random) => freeze(family(fleet.postgresPid()), random),

  async 'Postgres is killed outright'(fleet) {
    fleet.signalPostgres('SIGSTOP');
    const pids = family(fleet.postgresPid());
    signalAll(pids, 'SIGKILL');
    await until('Postgres has ended', () => !pids.some(isRunning));
    await fleet.postgres.start();
  },

  async 'the disk is full'(fleet) {
    // Otherwise new trials take the room that a deleted experiment left, and the run goes on.
    await fleet.sql('vacuum full phasegrid_private.trial');
    await fleet.disk.fill();
    await until('/health names the cause', async () => {
      const { status, body } = await fleet.api.request('GET', '/health');
      return status === 503 && /disk is full|cannot be reached/.test(body.detail);
    });
    fleet.disk.makeRoom();
    // Postgres stops if it was its log that had no room.
    await until('Postgres answers', async () => {
      await fleet.postgres.start();
      return fleet.sql('select');
    });
  },
};

export const HARSH_REDIS_FAULTS = {
  'Redis is frozen': (fleet, _, random) => freeze([fleet.redis.process.pid], random),
};
