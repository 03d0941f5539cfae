import type { RunResult, RunSpec } from '../base/types.js';
import type { MeasuredError } from '../run/errors.js';
import { type SweepPoint, valueAt } from './sweep.js';
import type { WorkCurve } from './work-curve.js';
import { groupBy } from '../base/group-by.js';

/** Where a run stands in its experiment. */
export interface RunPlace {
  /** The index of its scheme in the experiment's `schemes`. */
  choice: number;
  point: SweepPoint;
  /** Such as `HMM₀¹`, with the settings that tell two choices of one scheme apart. */
  label: string;
}

/** What the analyses need of a run that has ended. A `RunRecord` is one. */
export interface MeasuredRun extends RunPlace {
  spec: RunSpec;
  result: RunResult;
  error?: MeasuredError;
  /** The error at which schemes are compared, and the curve from which this one's cost there is read. */
  target?: number;
  curve?: WorkCurve;
}

/** The final error, if the run has one that the reference can resolve. */
export function resolvedError({ error }: Pick<MeasuredRun, 'error'>): number | undefined {
  return error?.final && Number.isFinite(error.final) && !error.belowReference ? error.final : undefined;
}

/** The runs at each point of a sweep. A run whose scheme ignores a swept setting stands at all of its values. */
export function peerGroups<Run extends RunPlace>(runs: Run[]): Run[][] {
  const axesOf = (point: SweepPoint): string[] => Object.keys(point).sort();
  const keyOf = (point: SweepPoint, axes: string[]): string =>
    JSON.stringify(axes.map((name) => [name, valueAt(point, name)]));
  const ownKey = ({ point }: Run): string => keyOf(point, axesOf(point));

  const groups = new Map(groupBy(runs, ownKey).map((group) => [ownKey(group[0]), group]));
  const axisSets = groupBy(runs, ({ point }) => axesOf(point)).map(([{ point }]) => axesOf(point));
  const absorbed = new Set<string>();
  const joined = [...groups].map(([key, [{ point }]]) => {
    const keys = axisSets.map((axes) => keyOf(point, axes));
    for (const other of keys) if (other !== key) absorbed.add(other);
    return { key, peers: keys.flatMap((other) => groups.get(other) ?? []) };
  });
  return joined
    .filter(({ key }) => !absorbed.has(key))
    .map(({ peers }) => peers.sort((a, b) => a.choice - b.choice));
}
