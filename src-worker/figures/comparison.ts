import type { MeasuredError } from '../run/errors.js';
import type { SweepPoint } from '../analysis/sweep.js';
import { schemeLabel } from '../run/schemes.js';
import type { ReferenceResult, RunResult, RunSpec } from '../base/types.js';
import type { Axis, Curve, Figure } from './figure.js';
import { distinctLooks, REFERENCE_LOOK, type Look } from './look.js';

export interface ComparedRun {
  result: RunResult;
  /** What was asked for; absent for the solve of a preview. */
  spec?: RunSpec;
  error?: MeasuredError;
  /** The name of its curve; by default that of its scheme. */
  label?: string;
  point?: SweepPoint;
  /** By default that of its scheme, varied if the scheme comes twice. */
  look?: Look;
}

/** Runs of one problem, as far as they are known. */
export interface Comparison {
  runs: ComparedRun[];
  reference?: ReferenceResult;
}

export type CurveData = Pick<Curve, 'x' | 'y' | 'envelope' | 'orbit' | 'isAngular'>;

/** A curve for each run that has data for one. */
export function runCurves(
  { runs }: Comparison,
  dataOf: (run: ComparedRun) => CurveData | undefined,
): Curve[] {
  const looks = distinctLooks(runs.map(({ result }) => result.scheme));
  return runs.flatMap((run, index) => {
    const data = dataOf(run);
    const name = run.label ?? schemeLabel(run.result.scheme);
    return data?.y.length ? [{ name, look: run.look ?? looks[index], ...data }] : [];
  });
}

/** Each run on top of the reference. */
export function solutionCurves(
  comparison: Comparison,
  dataOf: (result: RunResult) => CurveData | undefined,
): Curve[] {
  const exact = comparison.reference && dataOf(comparison.reference);
  const curves = runCurves(comparison, ({ result }) => dataOf(result));
  return exact?.y.length ? [{ name: 'Reference', look: REFERENCE_LOOK, ...exact }, ...curves] : curves;
}

/** The whole time span, so that a run which stopped early is seen to stop. */
export function timeAxis({ runs, reference }: Comparison): Axis {
  const spanned = [reference, ...runs.map((run) => run.result)].find((run) => run && run.tEnd > run.tStart);
  const sampled = [reference, ...runs.map((run) => run.result)].find(
    (run) => run && run.series.times.length > 2,
  );
  const first = sampled?.series.times.find((time) => time > sampled.tStart);
  if (spanned && first && spanned.tStart >= 0 && runs.some(({ spec }) => spec?.problem.logTime))
    return { name: 't', isTime: true, scale: 'log', range: [first, spanned.tEnd] };
  return { name: 't', isTime: true, range: spanned && [spanned.tStart, spanned.tEnd] };
}

/** Where the first run that can leave the slow manifold did so; nothing if none was ever on one. */
export function fullStretchesOf({ runs }: Comparison): Figure['shaded'] {
  const run = runs.find(({ result }) => result.reduction?.share);
  const stretches = run?.result.reduction?.fullStretches;
  return stretches && { label: run.label ?? schemeLabel(run.result.scheme), stretches };
}
