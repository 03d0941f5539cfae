/** One result as bytes: the length of a JSON header, the header, then all arrays as little-endian doubles. */
import { z } from 'zod';
import type { ReferenceResult, RunResult } from '../../src-worker/base/types.js';
import { arraysOf } from '../runs/result-store.js';
import { byName } from './schema.js';

const LENGTH_BYTES = 4;
const NUMBER_BYTES = Float64Array.BYTES_PER_ELEMENT;

const count = z.int().nonnegative();
const diagnostic = z.object({
  kind: z.string(),
  time: z.number().optional().catch(undefined),
  cause: z.string(),
  remedy: z.string(),
});

const costSchema = z.record(
  z.enum(['seconds', 'steps', 'microSolves', 'fEvals', 'gEvals', 'jacobians', 'factorizations']),
  z.number(),
);
/** JSON writes a number that is not finite as null. */
const measured = z
  .number()
  .nullable()
  .transform((value) => value ?? NaN);
const byMeasure = byName<number | null>((value) => value === null || typeof value === 'number').transform(
  (values) => Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value ?? NaN])),
);
const residualsSchema = byName<(number | null)[]>(
  (row) => z.array(measured).safeParse(row).success,
).transform((rows) =>
  Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, row.map((value) => value ?? NaN)])),
);
const levelSchema = z
  .object({
    order: count,
    nodes: count,
    stride: count,
    times: z.array(measured),
    steps: z.array(measured),
    sizes: z.array(measured),
  })
  .refine(({ times, steps, sizes }) => steps.length === times.length && sizes.length === times.length);
const errorSchema = z.object({ value: z.number(), uncertainty: z.number(), belowReference: z.boolean() });
const curveSchema = z.object({
  setting: z.enum(['tol', 'dt']),
  points: z.array(
    z.object({
      value: z.number(),
      cost: costSchema,
      noisyTime: z.boolean().optional(),
      errors: z.partialRecord(z.enum(['maxError', 'error']), errorSchema),
    }),
  ),
  end: z.enum(['floor', 'work-limit', 'failed']),
});

const headerSchema = z.looseObject({
  status: z.enum(['ok', 'failed', 'cancelled']),
  engine: z.string(),
  scheme: z.string(),
  settings: z.record(z.string(), z.union([z.number(), z.string(), z.array(z.number())])),
  parameters: byName<number>(Number.isFinite),
  tStart: z.number(),
  tEnd: z.number(),
  slow: z.array(z.string()),
  final: byName<number | null>((value) => value === null || typeof value === 'number'),
  cost: costSchema,
  noisyTime: z.boolean().optional(),
  timedOnce: z.boolean().optional(),
  pilotSeconds: z.number().optional(),
  layerEnd: z.number().optional(),
  reduction: z
    .object({
      share: z.number(),
      order: count,
      modellingError: z.number(),
      reason: z.enum(['layer', 'repelling', 'separation', 'cheaper', 'no-fast-variables']),
      fullStretches: z.array(z.tuple([z.number(), z.number()])),
      fast: z.array(z.string()).optional(),
    })
    .optional(),
  levels: z.array(levelSchema).optional(),
  modellingError: measured.optional(),
  events: count.optional(),
  measures: byMeasure.optional(),
  residuals: residualsSchema.optional(),
  uncertaintyByMeasure: byMeasure.optional(),
  curve: curveSchema.optional(),
  warnings: z.array(diagnostic),
  failure: diagnostic.optional(),
  uncertainty: z.number().nullable().optional(),
  uncertaintyByColumn: z.array(z.number().catch(Infinity)).optional(),
  series: z.object({
    samples: count,
    costMarks: count,
    eventMarks: count.optional(),
    columns: z.array(
      z.object({
        name: z.string(),
        role: z.enum(['slow', 'fast', 'quantity']),
        trace: z.object({ points: count, tolerance: z.number() }).optional(),
      }),
    ),
  }),
});

export function encodeResult(result: RunResult): Uint8Array {
  const { series, uncertaintyOverTime, ...summary } = result as RunResult & Partial<ReferenceResult>;
  const { times, columns, cost, events } = series;
  const layout = {
    samples: times.length,
    costMarks: cost.times.length,
    eventMarks: events?.times.length,
    columns: columns.map(({ name, role, trace }) => ({
      name,
      role,
      trace: trace && { points: trace.times.length, tolerance: trace.tolerance },
    })),
  };
  const header = Buffer.from(JSON.stringify({ ...summary, series: layout }));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(header.length);
  const arrays = [
    times,
    ...columns.flatMap(arraysOf),
    ...[cost.times, cost.seconds, cost.microSolves, cost.evaluations],
    ...(events ? [events.times, events.counts, events.lastTimes, events.beforeLast] : []),
    ...(uncertaintyOverTime ? [uncertaintyOverTime] : []),
  ];
  return Buffer.concat([
    length,
    header,
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ]);
}

/** Throws if the bytes are not a whole result. */
export function decodeResult(bytes: Uint8Array): RunResult {
  const start = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  const text = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, start));
  const { series, final, uncertainty, ...summary } = headerSchema.parse(JSON.parse(text));
  const { samples, costMarks, eventMarks, columns } = series;
  const isReference = uncertainty !== undefined;
  const tracePoints = columns.reduce((sum, { trace }) => sum + (trace?.points ?? 0), 0);
  const ofEvents = eventMarks === undefined ? 0 : eventMarks + 2 * samples + summary.slow.length;
  const numbers =
    ofEvents + samples * (1 + 3 * columns.length + Number(isReference)) + 2 * tracePoints + 4 * costMarks;
  if (bytes.length !== start + NUMBER_BYTES * numbers) throw new Error('The result has the wrong length.');

  // Each array gets a buffer of its own, since IPC copies the whole buffer behind a view.
  let read = bytes.byteOffset + start;
  const next = (length = samples): Float64Array =>
    new Float64Array(bytes.buffer.slice(read, (read += NUMBER_BYTES * length)));
  // JSON writes a number that is not finite as null.
  return {
    ...summary,
    final: Object.fromEntries(Object.entries(final).map(([name, value]) => [name, value ?? NaN])),
    series: {
      times: next(),
      columns: columns.map(({ trace, ...column }) => ({
        ...column,
        values: next(),
        low: next(),
        high: next(),
        ...(trace && {
          trace: { times: next(trace.points), values: next(trace.points), tolerance: trace.tolerance },
        }),
      })),
      cost: {
        times: next(costMarks),
        seconds: next(costMarks),
        microSolves: next(costMarks),
        evaluations: next(costMarks),
      },
      ...(eventMarks !== undefined && {
        events: {
          times: next(eventMarks),
          counts: next(),
          lastTimes: next(),
          beforeLast: next(summary.slow.length),
        },
      }),
    },
    ...(isReference && { uncertainty: uncertainty ?? Infinity, uncertaintyOverTime: next() }),
  } as RunResult;
}
