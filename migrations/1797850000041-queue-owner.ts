import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * What a database's queues are named after. A restored dump has the original's id but other object
 * ids, so the two can share a Redis. A standby has the same ones, and takes over the queues.
 */
export class QueueOwner1797850000041 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      create view queue_owner as
      select concat_ws('-', i.id, d.oid, i.tableoid) as name
      from installation i, pg_database d where d.datname = current_database()`);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Restore a backup to go back.'));
  }
}
