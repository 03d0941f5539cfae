import { formatNumber } from '../../base/format.js';
import type { Diagnostic, SchemeSettings } from '../../base/types.js';
import { type Orders, longestCoarseStep, perLevel, type TimeScales } from './guide.js';

/** The guide's bounds hold up to a constant. This far past them, extrapolation does cost the order. */
const LEEWAY = 1.5;

/** Where a user's own settings break the conditions of the paper's guide. `used` has the defaults filled in. */
export function guideWarnings(
  { base, levels }: Orders,
  given: SchemeSettings,
  used: SchemeSettings,
  scales: TimeScales,
  span: number,
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const warn = (cause: string, remedy: string): number => warnings.push({ kind: 'settings', cause, remedy });
  if (levels === 0 || (given.dt ?? given.ratio ?? given.degree) === undefined) return warnings;
  const degrees = perLevel(used.degree, levels);
  let step = used.dt ?? NaN;
  const steps = perLevel(used.ratio, levels).map((ratio) => (step *= ratio));

  const degree = Math.min(...degrees);
  if (given.degree !== undefined && base < (degree * levels) / (degree + 1) - 1) {
    warn(
      `K = ${base}, L = ${levels} and m = ${degree} break the paper's condition K ≥ mL/(m+1) − 1, so its theory does not promise order ${base + levels + 1}.`,
      'The order is often reached all the same: check it with a sweep, or raise K.',
    );
  }
  const longest = degrees.map((m, index) =>
    Math.min(scales.slow, LEEWAY * longestCoarseStep(scales, levels, index + 1, m)),
  );
  const tooCoarse = steps.findIndex((coarse, index) => coarse > longest[index]);
  if (tooCoarse >= 0) {
    warn(
      `The step of coarse grid ${tooCoarse + 1}, ${formatNumber(steps[tooCoarse], 3)}, is too long for its correction to be extrapolated accurately.`,
      `Lower the ratio or Δt until it is under ${formatNumber(longest[tooCoarse], 2)}.`,
    );
  }
  const startUp = Math.max(...steps.map((coarse, index) => coarse * degrees[index])) / span;
  if (startUp > 0.5) {
    warn(
      `Start-up takes ${startUp >= 1 ? 'the whole' : `${Math.round(100 * startUp)} % of the`} run, so the coarse grids save little.`,
      'Lower the ratio, the degree or Δt, or run for longer.',
    );
  }
  return warnings;
}
