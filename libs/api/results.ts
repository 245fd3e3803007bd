import { z } from 'zod';
import { paramsSchema, valueSchema } from './common.js';

const metricSummarySchema = z.object({
  count: z.int(),
  mean: z.number().describe('For a boolean metric, the share of trials in which it was true.'),
  sd: z.number().nullable(),
  min: z.number(),
  max: z.number(),
});

export const resultSchema = z.object({
  experiment_id: z.int(),
  point_id: z.int(),
  params: paramsSchema,
  trials: z.int().describe('Successes plus failures.'),
  successes: z.int(),
  errors: z.int().describe('Errors and timeouts, which are outside the rate.'),
  success_rate: z.number().nullable().describe('Null until a trial has finished.'),
  ci_low: z.number().nullable(),
  ci_high: z.number().nullable(),
  mean_solve_ms: z.number().nullable(),
  predicted: z.number().nullable().describe('The success rate that theory gives, where known.'),
  reached_max: z.boolean().describe('The point used `trials.max` before it met `half_width`.'),
  algorithm_versions: z.array(z.int()),
  metrics: z.record(z.string(), metricSummarySchema),
});
export type Result = z.infer<typeof resultSchema>;

export const outcomeSchema = z.enum(['success', 'failure', 'error', 'timeout']);

export const trialSchema = z.object({
  experiment_id: z.int(),
  point_id: z.int(),
  params: paramsSchema,
  trial: z.int(),
  outcome: outcomeSchema,
  success: z.boolean().nullable().describe('Null for an error or a timeout.'),
  metrics: z.record(z.string(), valueSchema),
  solve_ms: z.number().nullable(),
  message: z.string().nullable(),
  worker: z.string(),
  algorithm_version: z.int(),
});
export type Trial = z.infer<typeof trialSchema>;

/** A trial with all that is needed to run it again. */
export const storedTrialSchema = trialSchema.extend({
  kind: z.string(),
  seed: z.int(),
  timeout_s: z.number(),
});
export type StoredTrial = z.infer<typeof storedTrialSchema>;

export const thresholdSchema = z.object({
  experiment_id: z.int(),
  curve_id: z.int(),
  params: paramsSchema.describe('What is fixed along this curve.'),
  param: z.string(),
  target: z.number(),
  method: z.enum(['search', 'fit']),
  status: z
    .enum(['searching', 'found', 'imprecise', 'no_crossing'])
    .describe('`imprecise`: found, but the trials ran out before the tolerance was met.'),
  direction: z.enum(['rising', 'falling']).nullable(),
  estimate: z.number().nullable(),
  ci_low: z.number().nullable(),
  ci_high: z.number().nullable(),
  trials: z.int(),
  predicted: z.number().nullable().describe('Where theory puts the crossing, where known.'),
  note: z.string().nullable(),
});
export type Threshold = z.infer<typeof thresholdSchema>;

export const comparisonSchema = z.object({
  experiment_id: z.int(),
  params: paramsSchema.describe(
    'What the two points share: all but the algorithm and its options.',
  ),
  point_a: z.int(),
  point_b: z.int(),
  algorithm_a: z.string(),
  algorithm_b: z.string(),
  options_a: paramsSchema,
  options_b: paramsSchema,
  both: z.int(),
  only_a: z.int(),
  only_b: z.int(),
  neither: z.int(),
  p_value: z.number().describe("McNemar's exact two-sided test."),
  time_ratio: z.number().nullable().describe("a's solve time over b's, on the paired trials."),
});
export type Comparison = z.infer<typeof comparisonSchema>;
