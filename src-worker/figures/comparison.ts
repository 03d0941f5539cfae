import type { MeasuredError } from '../analysis/errors.js';
import { schemeLabel } from '../model/scheme.js';
import type { ReferenceResult, RunResult } from '../run/types.js';
import type { Axis, Curve } from './figure.js';
import { schemeLook } from './look.js';

/** Runs of one problem, as far as they are known. */
export interface Comparison {
  runs: { result: RunResult; error?: MeasuredError }[];
  reference?: ReferenceResult;
}

export function schemeCurve({ scheme }: RunResult, data: Pick<Curve, 'x' | 'y' | 'envelope'>): Curve {
  return { name: schemeLabel(scheme), look: schemeLook(scheme), ...data };
}

/** The whole time span, so that a run which stopped early is seen to stop. */
export function timeAxis({ runs, reference }: Comparison): Axis {
  const spanned = [reference, ...runs.map((run) => run.result)].find((run) => run && run.tEnd > run.tStart);
  return { name: 't', range: spanned && [spanned.tStart, spanned.tEnd] };
}
