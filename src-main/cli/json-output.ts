import {
  spentAtTarget,
  targetCostOf,
  targetRows,
  type TargetRow,
} from '../../src-worker/analysis/at-target.js';
import { costRatios } from '../../src-worker/analysis/cost-ratios.js';
import { errorIn, type ErrorMeasure } from '../../src-worker/analysis/error-measure.js';
import { formatDiagnostic } from '../../src-worker/base/format.js';
import { fitBothOrders } from '../../src-worker/analysis/orders.js';
import { describeReduction } from '../../src-worker/reduce/describe-reduction.js';
import { errorOfMeasure, measureNamesOf, measureOf } from '../../src-worker/analysis/scan.js';
import type { SweepAxis } from '../../src-worker/analysis/sweep.js';
import { boundOf } from '../../src-worker/analysis/work-curve.js';
import { isEmptyResult } from '../runs/empty-result.js';
import type { JobOutcome, RunRecord } from '../runs/types.js';
import { referenceNotes } from './analysis-output.js';

/** A number that is not finite prints as null. */
export function jsonText(output: object): string {
  return `${JSON.stringify(output, null, 2)}\n`;
}

/** What `--json` says of one experiment. Its field names are public. */
export function describeOutcome(
  { records, references }: JobOutcome,
  axes: SweepAxis[],
): Record<'runs' | 'orders' | 'costRatios', object[]> {
  const notes = new Map<string | undefined, string[]>(
    references.map((reference) => [reference.key, referenceNotes(reference)]),
  );
  return {
    runs: records.map((record) => describeRun(record, notes.get(record.referenceKey) ?? [])),
    orders: axes
      .flatMap((axis) => fitBothOrders(records, axis))
      .map((fit) => ({
        scheme: fit.scheme,
        label: fit.label,
        sweep: fit.point,
        against: fit.axis,
        observed: fit.observed?.slope ?? null,
        observedMaxError: fit.ofMaxError?.slope ?? null,
        predicted: fit.predicted?.order ?? null,
        points: fit.points.filter(({ fitted }) => fitted).length,
      })),
    costRatios: costRatios(records).map(({ scheme, label, point, microSolves, seconds, predicted }) => ({
      scheme,
      label,
      sweep: point,
      microSolves,
      seconds,
      predicted,
    })),
  };
}

export function describeTargets(records: RunRecord[], rankBy: ErrorMeasure): object[] {
  return targetRows(records, rankBy).map(describeTargetRow);
}

function describeTargetRow(row: TargetRow): object {
  const { spec, label, point, target, measure, curve } = row;
  const found = targetCostOf(row, 'seconds');
  const reached = found.status === 'reached' ? found : undefined;
  return {
    scheme: spec.scheme,
    label,
    sweep: point,
    target,
    measure,
    status: found.status,
    seconds: spentAtTarget(row, 'seconds'),
    microSolves: spentAtTarget(row, 'microSolves'),
    evaluations: spentAtTarget(row, 'evaluations'),
    isUpperBound: reached?.isUpperBound ?? false,
    setting: curve.setting,
    value: reached?.point.value ?? null,
    bestError: found.status !== 'reached' && found.best ? boundOf(found.best) : null,
    curve: curve.points.map(({ value, errors, cost, noisyTime = false }) => ({
      value,
      error: errors.error?.value ?? null,
      maxError: errors.maxError?.value ?? null,
      cost,
      noisyTime,
    })),
  };
}

function describeRun({ spec, label, point, result, error }: RunRecord, notesOnReference: string[]): object {
  const byMeasure = (read: (name: string) => number | undefined): object =>
    Object.fromEntries(measureNamesOf(spec.problem).map((name) => [name, read(name) ?? null]));
  return {
    scheme: spec.scheme,
    label,
    sweep: point,
    parameters: result.parameters,
    settings: result.settings,
    tEnd: isEmptyResult(result) ? null : result.tEnd,
    status: result.status,
    message: result.failure && formatDiagnostic(result.failure),
    final: result.final,
    error: error?.final ?? null,
    referenceUncertainty: error?.uncertainty ?? null,
    errorBelowReference: error?.belowReference ?? false,
    maxError: error?.maxError ?? null,
    maxErrorUncertainty: errorIn(error, 'maxError')?.uncertainty ?? null,
    maxErrorBelowReference: error?.maxErrorBelowReference ?? false,
    events: result.events ?? 0,
    initial: spec.problem.initial,
    ...((spec.problem.measures ?? spec.problem.observations) && {
      measures: byMeasure((name) => measureOf({ result }, name)),
      measureErrors: byMeasure((name) => errorOfMeasure({ error }, name)?.error),
      referenceMeasures: byMeasure((name) => errorOfMeasure({ error }, name)?.reference),
    }),
    ...(result.residuals && { residuals: { t: spec.problem.observations?.times, ...result.residuals } }),
    ...(spec.problem.times && {
      samples: Object.fromEntries([
        ['t', [...result.series.times]],
        ...result.series.columns.map(({ name, values }) => [name, [...values]]),
      ]),
    }),
    cost: result.cost,
    noisyTime: result.noisyTime ?? false,
    timedOnce: result.timedOnce ?? false,
    pilotSeconds: result.pilotSeconds ?? null,
    reduction: result.reduction && {
      ...result.reduction,
      message: `${spec.scheme} ${describeReduction(result.reduction)}`,
    },
    levels: result.levels?.map(({ order, nodes }) => ({ order, nodes })),
    modellingError: result.modellingError,
    warnings: [...result.warnings.map(formatDiagnostic), ...(result.status === 'ok' ? notesOnReference : [])],
  };
}
