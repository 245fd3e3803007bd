import { z } from 'zod';

/** Ids and trial numbers are Postgres integers. */
export const MAX_ID = 2 ** 31 - 1;

export const valueSchema = z.union([z.number(), z.string(), z.boolean()]);
export const paramsSchema = z.record(z.string(), valueSchema);

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export function pageOf<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  return z.object({
    items: z.array(item),
    next: z.string().nullable().describe('The path of the next page, or null on the last one.'),
  });
}

/** An RFC 9457 problem document. */
export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  errors: z
    .array(z.object({ field: z.string(), message: z.string() }))
    .optional()
    .describe('Each bad field by its path, such as params.k, with what is wrong and allowed.'),
});
export type Problem = z.infer<typeof problemSchema>;
