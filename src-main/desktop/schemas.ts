import { z } from 'zod';
import {
  experimentSchema as experiment,
  problemSchema as problem,
  projectSchema,
} from '../projects/schema.js';
import type { CallName, Calls } from './contract.js';

const range = z.tuple([z.number(), z.number()]);
const planeSide = z.strictObject({ name: z.string(), range });
const manifoldView = z.strictObject({
  slow: z.string(),
  fast: z.string(),
  slowRange: range,
  fastRange: range,
});

/** The arguments of every call. A call without an entry here does not compile. */
export const CALL_ARGUMENTS: { [Name in CallName]: z.ZodType<Parameters<Calls[Name]>> } = {
  listExamples: z.tuple([]),
  listStudies: z.tuple([]),
  checkModel: z.tuple([problem]),
  mapErrors: z.tuple([problem, z.array(z.strictObject({ name: z.string(), values: z.array(z.number()) }))]),
  reduceModel: z.tuple([problem, z.number()]),
  previewModel: z.tuple([problem]),
  nullclines: z.tuple([problem, z.tuple([planeSide, planeSide])]),
  slowManifold: z.tuple([problem, manifoldView]),
  saveFile: z.tuple([
    z.strictObject({ suggestedName: z.string(), content: z.union([z.string(), z.instanceof(Uint8Array)]) }),
  ]),
  openModelFile: z.tuple([]),
  planExperiment: z.tuple([experiment]),
  startJob: z.tuple([
    z.strictObject({ id: z.string(), experimentId: z.string() }),
    experiment,
    z.array(z.string()),
  ]),
  cancelJob: z.tuple([z.string()]),
  listJobs: z.tuple([]),
  pageReady: z.tuple([]),
  actOnProject: z.tuple([z.enum(['new', 'open', 'save', 'saveAs'])]),
  openRecent: z.tuple([z.string()]),
  openDropped: z.tuple([z.string()]),
  updateProject: z.tuple([z.uuid(), projectSchema]),
  storedResults: z.tuple([
    z.array(z.strictObject({ key: z.string(), referenceKey: z.string().optional() })),
    z.boolean(),
  ]),
  forgetResults: z.tuple([z.array(z.string())]),
  cancelAllJobs: z.tuple([]),
};
