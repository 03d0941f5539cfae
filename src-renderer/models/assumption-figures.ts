import type { ModelCheck } from '../../src-worker/reduce/types.js';
import type { Axis, Figure } from '../../src-worker/figures/figure.js';
import { describeMode } from '../../src-worker/reduce/describe-modes.js';
import { levelLook, type Look } from '../../src-worker/figures/look.js';

interface ExplainedFigure {
  figure: Figure;
  meaning: string;
}

/** Logarithmic where a third of the solver's points lie in the first hundredth of the span, and go on thinning out. */
function timeAxisOf({ times, tStart, tEnd }: ModelCheck): Axis {
  const reached = (share: number): number => times[Math.floor(share * times.length)] / tEnd;
  const isLog = tStart === 0 && reached(1 / 3) < 1e-2 && reached(1 / 6) < 1e-2 * reached(1 / 3);
  return isLog ? { name: 't', scale: 'log', range: [times[1], tEnd] } : { name: 't', range: [tStart, tEnd] };
}

export function timeScaleFigure(check: ModelCheck): Figure {
  const { modes, modeReactions, times } = check;
  const lookOf = (mode: number): Look => ({
    ink: modeReactions.length === 0 ? 'blue' : mode < modeReactions.length ? levelLook(mode).ink : 'slate',
    width: 1.5,
    dash: [],
    layer: 1,
  });
  const nameOf = (mode: number): string =>
    `Mode ${mode + 1}${modeReactions[mode]?.length ? `: ${describeMode(modeReactions[mode])}` : ''}`;
  return {
    title: 'Time scales',
    x: timeAxisOf(check),
    y: { name: '1/|λ|', scale: 'log' },
    curves: modes.map((y, index) => ({ name: nameOf(index), look: lookOf(index), x: times, y })),
  };
}

/** The paper's two assumptions along the trajectory. */
export function assumptionFigures(check: ModelCheck): ExplainedFigure[] {
  const { assumptions, times } = check;
  if (!assumptions) return [];
  const overTime = (title: string, name: string, y: Float64Array): Figure => ({
    title,
    x: timeAxisOf(check),
    y: { name },
    curves: y.some(Number.isFinite)
      ? [{ name, look: { ink: 'blue', width: 1.5, dash: [], layer: 1 }, x: times, y }]
      : [],
  });
  return [
    {
      figure: overTime('Dissipation rate', 'β', assumptions.dissipation),
      meaning: 'While β > 0, the fast variables are drawn to one slow manifold.',
    },
    {
      figure: overTime('One-sided Lipschitz constant', 'λ₀', assumptions.lipschitz),
      meaning: 'While λ₀ ≤ 0, errors grow at most linearly; otherwise up to exp(λ₀t).',
    },
  ];
}
