import type { ModelCheck } from '../../src-worker/check/types.js';
import type { Figure } from '../../src-worker/figures/figure.js';
import type { Look } from '../../src-worker/figures/look.js';

interface ExplainedFigure {
  figure: Figure;
  meaning: string;
}

export function timeScaleFigure({ modes, times, tStart, tEnd }: ModelCheck): Figure {
  const look: Look = { ink: 'blue', width: 1.5, dash: [], layer: 1 };
  return {
    title: 'Time scales',
    x: { name: 't', range: [tStart, tEnd] },
    y: { name: '1/|λ|', scale: 'log' },
    curves: modes.map((y, index) => ({ name: `Mode ${index + 1}`, look, x: times, y })),
  };
}

/** The paper's two assumptions along the trajectory. */
export function assumptionFigures({ assumptions, times, tStart, tEnd }: ModelCheck): ExplainedFigure[] {
  if (!assumptions) return [];
  const overTime = (title: string, name: string, y: Float64Array): Figure => ({
    title,
    x: { name: 't', range: [tStart, tEnd] },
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
