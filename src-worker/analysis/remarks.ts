import { formatCount, formatNumber } from '../base/format.js';
import type { LevelGrid, RunResult } from '../base/types.js';
import { describeReduction } from '../reduce/describe-reduction.js';

const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';

/** `F₀` for the base level, and `δ₁` for a correction. */
export function levelName({ order }: LevelGrid, index: number): string {
  return (index === 0 ? 'F' : 'δ') + String(order).replace(/\d/g, (digit) => SUBSCRIPTS[Number(digit)]);
}

/** What the levels of a multigrid run did, to follow its name. */
function describeLevels({ levels = [], modellingError }: RunResult): string | undefined {
  const grids = levels.map((level, index) => `${levelName(level, index)} at ${formatCount(level.nodes)}`);
  const parts = [
    grids.length > 0 && `sampled ${new Intl.ListFormat('en-GB').format(grids)} nodes`,
    modellingError && `puts its modelling error at ${formatNumber(modellingError, 1)} of a variable’s size`,
  ].filter(Boolean);
  return parts.length > 0 ? `${parts.join(', and ')}.` : undefined;
}

/** What a finished run says of its own method, to follow its name. */
export function remarkOn(result: RunResult): string | undefined {
  const { status, reduction, modellingError } = result;
  if (status !== 'ok') return undefined;
  // The estimate for the whole run takes the place of that for a step.
  const division =
    reduction && describeReduction(modellingError ? { ...reduction, modellingError: 0 } : reduction);
  return [division, describeLevels(result)].filter(Boolean).join(' It ') || undefined;
}

const NUMBER = /(?<![\p{L}\d[])-?\d[\d.,]*(e[-+]?\d+)?/gu;

/** What the notes of several runs have in common, if they differ only in their figures. */
export const withoutNumbers = (note: string): string => note.replace(NUMBER, '');
