/** The shapes of the user's work. The engine judges the values, and says what is wrong in the user's terms. */
import { z } from 'zod';
import { SETTING_NAMES } from '../../src-worker/run/settings.js';
import type { ChoiceSettings } from '../../src-worker/analysis/choices.js';
import { PROJECT_LIMITS } from './format.js';

const expression = z.union([z.number(), z.string()]);

const settingsSchema = z.partialRecord(
  z.enum(SETTING_NAMES),
  z.union([expression, z.array(z.number())]).optional(),
) as z.ZodType<ChoiceSettings>;

/** z.record would silently drop a name such as __proto__. */
export function byName<Value>(isValue: (value: unknown) => boolean): z.ZodType<Record<string, Value>> {
  return z.custom<Record<string, Value>>(
    (value) =>
      Object.prototype.toString.call(value) === '[object Object]' &&
      Object.values(value as object).every(isValue),
    'Expected a number for each name',
  );
}

export const problemSchema = z.strictObject({
  model: z.string(),
  parameters: byName<number>(Number.isFinite).optional(),
  initial: byName<number>(Number.isFinite).optional(),
  measures: byName<string>((text) => typeof text === 'string').optional(),
  fast: z.array(z.string()).optional(),
  tEnd: expression.optional(),
  samples: z.number().optional(),
  store: z.array(z.string()).optional(),
  logTime: z.boolean().optional(),
  times: z.array(z.number()).optional(),
  observations: z
    .strictObject({ times: z.array(z.number()), values: byName<(number | null)[]>(Array.isArray) })
    .optional(),
});

export const experimentSchema = problemSchema.omit({ observations: true }).extend({
  data: z
    .strictObject({
      name: z.string(),
      text: z.string(),
      columns: byName<string>((name) => typeof name === 'string').optional(),
    })
    .optional(),
  sweeps: z.array(z.strictObject({ name: z.string(), values: z.string() })).optional(),
  study: z.string().optional(),
  schemes: z.array(z.strictObject({ scheme: z.string(), settings: settingsSchema.optional() })),
  reference: z.boolean().optional(),
  repeat: z.number().optional(),
  rankBy: z.enum(['maxError', 'error']).optional(),
  target: z.number().optional(),
});

export const projectModelSchema = z.strictObject({ id: z.string(), name: z.string(), text: z.string() });

export const projectExperimentSchema = experimentSchema.omit({ model: true }).extend({
  id: z.string(),
  name: z.string(),
  modelId: z.string(),
  notes: z.string(),
  lastRun: experimentSchema.optional(),
});

export const shardSchema = z
  .object({
    index: z.int().positive(),
    count: z.int().max(PROJECT_LIMITS.shards),
    plan: z.string(),
    finished: z.boolean(),
  })
  .refine(({ index, count }) => index <= count);

export const projectSchema = z.strictObject({
  models: z.array(projectModelSchema),
  experiments: z.array(projectExperimentSchema),
});
