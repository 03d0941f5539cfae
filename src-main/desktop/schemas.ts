import { z } from 'zod';
import type { ManifoldView } from '../../src-worker/check/types.js';
import type { CallName, Calls } from './contract.js';

// These check shapes only. The engine judges the values, and says what is wrong in the user's terms.
const expression = z.union([z.number(), z.string()]);
const perLevel = z.union([expression, z.array(z.number())]);

const settings = z
  .strictObject({
    dt: expression,
    ratio: perLevel,
    degree: perLevel,
    eta: expression,
    layerDt: expression,
    micro: z.enum(['newton', 'euler', 'exact']),
    microStep: expression,
    microSteps: expression,
    derivative: z.enum(['forward', 'central']),
    correct: z.enum(['field', 'manifold']),
    tol: expression,
  })
  .partial();

// z.record would silently drop a parameter called __proto__.
const numbersByName = z.custom<Record<string, number>>(
  (value) =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value as object).every(Number.isFinite),
  'Expected a number for each name',
);

const problem = z.strictObject({
  model: z.string(),
  parameters: numbersByName.optional(),
  fast: z.array(z.string()).optional(),
  tEnd: expression.optional(),
  samples: z.number().optional(),
});

const experiment = problem.extend({
  sweeps: z.array(z.strictObject({ name: z.string(), values: z.string() })).optional(),
  study: z.string().optional(),
  schemes: z.array(z.strictObject({ scheme: z.string(), settings: settings.optional() })),
  reference: z.boolean().optional(),
  repeat: z.number().optional(),
});

/** The arguments of every call. A call without an entry here does not compile. */
export const CALL_ARGUMENTS: { [Name in CallName]: z.ZodType<Parameters<Calls[Name]>> } = {
  listExamples: z.tuple([]),
  listStudies: z.tuple([]),
  checkModel: z.tuple([problem]),
  previewModel: z.tuple([problem]),
  slowManifold: z.tuple([
    problem,
    z.custom<ManifoldView>((view) => typeof view === 'object' && view !== null),
  ]),
  saveFile: z.tuple([
    z.strictObject({ suggestedName: z.string(), content: z.union([z.string(), z.instanceof(Uint8Array)]) }),
  ]),
  openModelFile: z.tuple([]),
  planExperiment: z.tuple([experiment]),
  startJob: z.tuple([z.uuid(), experiment, z.array(z.string())]),
  cancelJob: z.tuple([z.uuid()]),
  cancelAllJobs: z.tuple([]),
};
