import type { Sql } from '../database.js';
import { ExperimentEntity } from './experiment.entity.js';

export function findExperiment(sql: Sql, id: number): Promise<ExperimentEntity | null> {
  return sql.entities.findOneBy(ExperimentEntity, { id });
}

export function findByIdempotencyKey(sql: Sql, key: string): Promise<ExperimentEntity | null> {
  return sql.entities.findOneBy(ExperimentEntity, { idempotencyKey: key });
}

/**
 * Whoever changes an experiment's points, curves or pending trials holds this lock first. Only
 * batches may be locked before it, in the order of their ids.
 */
export function lockExperiment(sql: Sql, id: number): Promise<ExperimentEntity | null> {
  return sql.entities.findOne(ExperimentEntity, {
    where: { id },
    lock: { mode: 'for_no_key_update' },
  });
}
