/** What `run` and `results` print. */
import type { Experiment } from '#api/experiments';
import type { Result, Threshold, Trial } from '#api/results';
import type { KindDescription } from '#api/system';
import { kindView } from '#api/views';
import { renderTerminal } from '#charts/terminal';
import type { Format } from '../arguments.js';
import type { Client } from '../client.js';
import { resultsTable, thresholdsTable } from './tables.js';
import { counted, print, printJson, PROGRAM, remark, write } from './text.js';

/** After a run, a longer table would only scroll the chart away. */
const MAX_ROWS_AFTER_RUN = 120;

export async function kindOf(client: Client, { kind }: Experiment): Promise<KindDescription> {
  return (await client.all<KindDescription>('/v1/kinds')).find(({ name }) => name === kind)!;
}

export async function printCsv(client: Client, path: string): Promise<void> {
  const response = await client.fetch(`${path}?format=csv`);
  for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>)
    await write(chunk);
}

function suggestedQuery(
  { id, kind, axes, spec }: Experiment,
  { parameters }: KindDescription,
): string {
  if (spec.threshold)
    return `select params, estimate, ci_low, ci_high from thresholds where experiment_id = ${id}`;
  const names = axes
    .map(({ name }) => name)
    .filter((name) => parameters.some((known) => known.name === name));
  const from = `from ${kindView(kind, 'results')} where experiment_id = ${id}`;
  if (!names.includes('m'))
    return `select ${['algorithm', ...names].join(', ')}, success_rate ${from} order by point_id`;
  const groups = [...names.filter((name) => name !== 'm'), 'algorithm'].join(', ');
  return `select ${groups}, min(m) as measurements_needed ${from} and success_rate >= 0.9 group by ${groups} order by ${groups}`;
}

async function explainErrors(client: Client, { id, errors }: Experiment): Promise<void> {
  if (errors === 0) return;
  remark(
    `\n${counted(errors, 'trial')} ended in an error or a timeout, and did not count towards the rates.`,
  );
  for (const outcome of ['error', 'timeout']) {
    const path = `/v1/experiments/${id}/trials?outcome=${outcome}&limit=1`;
    const [first] = (await client.get<{ items: Trial[] }>(path)).items;
    if (first)
      remark(
        `The first ${outcome} (${PROGRAM} replay ${first.point_id} ${first.trial}):\n${first.message}`,
      );
  }
}

export async function report(
  client: Client,
  experiment: Experiment,
  format: Format,
  afterRun: boolean,
): Promise<void> {
  const path = `/v1/experiments/${experiment.id}`;
  if (format !== 'table' && experiment.caveat) remark(experiment.caveat);
  if (format === 'csv') {
    await printCsv(client, `${path}/results`);
    return explainErrors(client, experiment);
  }
  const results = await client.all<Result>(`${path}/results`);
  const thresholds = await client.all<Threshold>(`${path}/thresholds`);
  if (format === 'json') {
    await printJson({ experiment, results, thresholds });
    return explainErrors(client, experiment);
  }

  const kind = await kindOf(client, experiment);
  const searched = thresholds.some(({ method }) => method === 'search');
  const brief = afterRun && (searched || results.length > MAX_ROWS_AFTER_RUN);
  const screen = {
    width: Math.min(110, process.stdout.columns || 100),
    colour: Boolean(process.stdout.isTTY) && !process.env.NO_COLOR,
  };
  const chart = afterRun ? renderTerminal({ experiment, results, thresholds, kind }, screen) : '';
  const next = [
    brief && `All ${counted(results.length, 'point')}: ${PROGRAM} results ${experiment.id}`,
    `As a figure: ${PROGRAM} plot ${experiment.id} -o figure.svg`,
    `In SQL: ${PROGRAM} sql "${suggestedQuery(experiment, kind)}"`,
  ];
  const parts = [
    !brief && results.length > 0 && resultsTable(experiment, kind, results),
    thresholds.length > 0 && thresholdsTable(experiment, thresholds),
    chart || experiment.caveat,
    afterRun && next.filter(Boolean).join('\n'),
  ];
  await print(parts.filter(Boolean).join('\n\n'));
  await explainErrors(client, experiment);
}
