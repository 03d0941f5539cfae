import { z } from 'zod';
import type { CallName, Calls } from './contract.js';

// These check shapes only. The engine judges the values, and says what is wrong in the user's terms.
const number = z.union([z.number(), z.nan()]);
const perLevel = z.union([number, z.array(number)]);

const settings = z
  .strictObject({
    dt: number,
    ratio: perLevel,
    degree: perLevel,
    eta: number,
    layerDt: number,
    micro: z.enum(['newton', 'euler', 'exact']),
    microStep: number,
    microSteps: number,
    derivative: z.enum(['forward', 'central']),
    correct: z.enum(['field', 'manifold']),
    tol: number,
  })
  .partial();

// z.record would silently drop a parameter called __proto__.
const numbersByName = z.custom<Record<string, number>>(
  (value) =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value as object).every(Number.isFinite),
  'Expected a number for each name',
);

const experiment = z.strictObject({
  model: z.string(),
  parameters: numbersByName.optional(),
  fast: z.array(z.string()).optional(),
  tEnd: z.union([z.number(), z.string()]).optional(),
  samples: z.number().optional(),
  schemes: z.array(z.strictObject({ scheme: z.string(), settings: settings.optional() })),
  reference: z.boolean().optional(),
  repeat: z.number().optional(),
});

/** The arguments of every call. A call without an entry here does not compile. */
export const CALL_ARGUMENTS: { [Name in CallName]: z.ZodType<Parameters<Calls[Name]>> } = {
  listExamples: z.tuple([]),
  startJob: z.tuple([z.uuid(), experiment]),
  cancelJob: z.tuple([z.uuid()]),
  cancelAllJobs: z.tuple([]),
};
