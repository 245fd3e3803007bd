import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { MAX_ID } from '#api/common';
import { outcomeSchema } from '#api/results';
import { Database } from '#store/database';
import type { ExperimentEntity } from '#store/experiments/experiment.entity';
import type { PageRequest, PageSource } from '#store/reading/read-pages';
import { ExperimentsService } from '../experiments/experiments.service.js';
import { cursorOf, pageQuery, toPage } from '../http/inputs.js';
import { type Columns, toCsv } from './csv.js';

const EXPORT_PAGE_ROWS = 2000;

export const rowsQuery = pageQuery.extend({
  format: z.enum(['json', 'csv']).default('json').describe('CSV streams every row.'),
});

export const trialsQuery = rowsQuery.extend({
  point_id: z.coerce.number().int().min(1).max(MAX_ID).optional(),
  outcome: outcomeSchema.optional(),
});
export type RowsQuery = z.infer<typeof trialsQuery>;

export interface Table<Row> {
  readonly name: string;
  readonly source: PageSource<Row>;
  columns(experiment: ExperimentEntity): Columns<Row>;
}

/** Only letters and digits of the user's name reach the header. */
export function downloadName({ id, name }: { id: number; name: string }, ending: string): string {
  const words = name.match(/[a-z0-9]+/gi) ?? ['experiment'];
  return `${words.join('-').slice(0, 60)}-${id}${ending}`;
}

@Injectable()
export class ResultsService {
  constructor(
    private readonly database: Database,
    private readonly experiments: ExperimentsService,
  ) {}

  async send<Row>(
    id: number,
    table: Table<Row>,
    query: RowsQuery,
    response: Response,
  ): Promise<void> {
    const experiment = await this.experiments.stored(id);
    const filter = { experimentId: id, pointId: query.point_id, outcome: query.outcome };
    if (query.format === 'csv') {
      response.attachment(downloadName(experiment, `-${table.name}.csv`));
      return pipeline(toCsv(table.columns(experiment), this.pages(table.source, filter)), response);
    }
    const request = { ...filter, after: cursorOf(query), limit: query.limit + 1 };
    const rows = await table.source.read(this.database, request);
    response.json(toPage(rows, query, table.source.keyOf, response.req));
  }

  async all<Row>(source: PageSource<Row>, experimentId: number): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const page of this.pages(source, { experimentId })) rows.push(...page);
    return rows;
  }

  private async *pages<Row>(
    source: PageSource<Row>,
    filter: Omit<PageRequest, 'after' | 'limit'>,
  ): AsyncGenerator<Row[]> {
    for (let after: number[] = []; ;) {
      const rows = await source.read(this.database, { ...filter, after, limit: EXPORT_PAGE_ROWS });
      yield rows;
      if (rows.length < EXPORT_PAGE_ROWS) return;
      after = source.keyOf(rows.at(-1)!);
    }
  }
}
