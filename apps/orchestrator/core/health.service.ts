import { Inject, Injectable, ServiceUnavailableException } from '@nestjs/common';
import type { ExperimentSummary } from '#api/experiments';
import type { Health } from '#api/system';
import { Publisher } from '#queue/publisher';
import { withDeadline } from '#runtime/deadline';
import { VERSION } from '#runtime/paths';
import { type ServiceSettings, SETTINGS } from '#runtime/settings';
import { currentTroubles, DISK_IS_FULL, recentDiskTrouble } from '#runtime/troubles';
import { messageOf } from '#runtime/user-errors';
import { isLoginRefused, isReadOnly } from '#store/connection/errors';
import { IS_READ_ONLY } from '#store/connection/server';
import { Database } from '#store/database';
import { liveWorkers, workerTroubles } from '#store/work/workers';

const ANSWER_WITHIN_MS = 5000;
/** A Postgres that has no room for its log stops, and cannot say why again. */
const REMEMBER_DISK_MS = 600_000;
const CHECK_DISK_EVERY_MS = 2000;

const READ_ONLY =
  'The database is read-only, as a standby is. Experiments go on when it can be written to.';

/** Knows what stops progress, and puts it into words. */
@Injectable()
export class HealthService {
  /** Why the next step of an experiment could not be decided, by its id. */
  undecided = new Map<number, string>();
  private disk = { checkedAt: -Infinity, problem: undefined as string | undefined };

  constructor(
    @Inject(SETTINGS) private readonly settings: ServiceSettings,
    private readonly database: Database,
    private readonly publisher: Publisher,
  ) {}

  async health(): Promise<Health> {
    const [workers, ofWorkers, [{ readOnly }]] = await withDeadline(
      Promise.all([
        liveWorkers(this.database),
        workerTroubles(this.database),
        this.database.rows<{ readOnly: boolean }>(`select ${IS_READ_ONLY} as "readOnly"`),
      ]),
      ANSWER_WITHIN_MS,
      'Postgres',
    );
    const undecided = [...this.undecided].map(([id, cause]) => `Experiment ${id}: ${cause}`);
    const problems = [...currentTroubles(), ...ofWorkers, ...undecided];
    const fullDisk = this.lackOfSpace() ?? problems.find((text) => text.includes(DISK_IS_FULL));
    if (fullDisk) throw new ServiceUnavailableException(fullDisk);
    if (readOnly) throw new ServiceUnavailableException(READ_ONLY);
    const queue = this.publisher.isUp ? 'up' : 'down';
    return { status: 'ok', version: VERSION, queue, workers: workers.length, problems };
  }

  /** Adds the reasons to wait that the database does not know. */
  explain(summary: ExperimentSummary): ExperimentSummary {
    if (summary.status !== 'queued' && summary.status !== 'running') return summary;
    const waiting_for =
      currentTroubles()[0] ?? this.undecided.get(summary.id) ?? summary.waiting_for;
    return waiting_for ? { ...summary, waiting_for, eta_s: null } : summary;
  }

  explainOutage(error: unknown): string {
    const disk = this.lackOfSpace() ?? recentDiskTrouble();
    if (disk) return disk;
    if (isReadOnly(error)) return READ_ONLY;
    if (isLoginRefused(error)) {
      return `Postgres refuses the server's login (${messageOf(error)}). Undo that, or start the server again with another DATABASE_URL.`;
    }
    const earlier = !this.settings.embedded && recentDiskTrouble(REMEMBER_DISK_MS);
    const advice = earlier ? `Its last complaint: ${earlier}` : 'Try again shortly.';
    return `The database cannot be reached (${messageOf(error)}). ${advice}`;
  }

  private lackOfSpace(): string | undefined {
    if (performance.now() - this.disk.checkedAt > CHECK_DISK_EVERY_MS) {
      this.disk = { checkedAt: performance.now(), problem: this.settings.embedded?.lackOfSpace() };
    }
    return this.disk.problem;
  }
}
