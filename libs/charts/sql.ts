import type { ParameterDescription } from '#api/system';
import { kindView } from '#api/views';
import { namesOf } from './dimensions.js';
import type { Plan } from './plan.js';
import { SOLVE_TIME, SUCCESS_RATE } from './quantity.js';
import type { ChartData, Value } from './types.js';

/** The reserved words of Postgres that a parameter might plausibly be called. */
const RESERVED =
  /^(all|both|check|column|default|end|from|full|group|inner|leading|left|limit|offset|order|outer|right|symmetric|table|to|unique|user|window)$/;

function identifier(name: string): string {
  return /^[a-z_][a-z0-9_]*$/.test(name) && !RESERVED.test(name)
    ? name
    : `"${name.replaceAll('"', '""')}"`;
}

function literal(value: Value): string {
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
}

function declaredNames(parameters: readonly ParameterDescription[]): string[] {
  return parameters.flatMap(({ name, choices }) => [
    name,
    ...choices.flatMap(({ options }) => declaredNames(options)),
  ]);
}

function valueColumns({ view, quantity: { name } }: Plan): string[] {
  if (view === 'thresholds') return ['estimate', 'ci_low', 'ci_high', 'predicted'];
  if (name === SUCCESS_RATE) return [name, 'ci_low', 'ci_high', 'predicted'];
  return (name === SOLVE_TIME ? ['mean'] : ['mean', 'sd']).map((prefix) =>
    identifier(`${prefix}_${name}`),
  );
}

/** The query that gives the chart's numbers. */
export function chartSql({ experiment, kind }: ChartData, plan: Plan): string {
  const isThresholds = plan.view === 'thresholds';
  // A plug-in's options, like helpers, are only in `params`.
  const builtIn = kind.algorithms.filter(({ plugin }) => plugin === null);
  const typed = isThresholds
    ? []
    : [
        'algorithm',
        ...declaredNames([...kind.parameters, ...builtIn.flatMap(({ options }) => options)]),
      ];
  const dimension = (name: string): Plan['dimensions'][number] =>
    plan.dimensions.find((d) => d.name === name)!;
  const source = (name: string): string => {
    if (typed.includes(name)) return identifier(name);
    const type = typeof dimension(name).values[0];
    const text = `params->>${literal(name)}`;
    return type === 'string' ? text : `(${text})::${type === 'number' ? 'float8' : 'boolean'}`;
  };

  const position = [plan.x, plan.y].flatMap((axis) => axis?.name ?? []);
  const keys = [...namesOf(plan.facets), ...namesOf(plan.series), ...position];
  const columns = keys.map((name) =>
    typed.includes(name) ? source(name) : `${source(name)} as ${identifier(name)}`,
  );
  const conditions = [
    `experiment_id = ${experiment.id}`,
    ...(isThresholds ? [`param = ${literal(plan.quantity.name)}`] : []),
    ...position
      .filter((name) => dimension(name).isPartial)
      .map((name) => `${source(name)} is not null`),
    ...Object.entries(plan.fixed).map(([name, value]) => {
      const equal = `${source(name)} = ${literal(value)}`;
      return dimension(name).isPartial ? `(${equal} or ${source(name)} is null)` : equal;
    }),
  ];
  return `${[
    `select ${[...columns, ...valueColumns(plan), 'trials'].join(', ')}`,
    `from ${isThresholds ? 'thresholds' : identifier(kindView(kind.name, 'results'))}`,
    `where ${conditions.join(' and ')}`,
    ...(keys.length > 0 ? [`order by ${keys.map(identifier).join(', ')}`] : []),
  ].join('\n')};`;
}
