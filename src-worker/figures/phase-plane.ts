import type { ManifoldCurves, ManifoldView } from '../reduce/types.js';
import type { Column } from '../base/types.js';
import { solutionCurves, type Comparison } from './comparison.js';
import type { Curve, Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { rangeAround } from './nullcline-curves.js';
import { withoutRunaways } from './runaways.js';
import { orbitCurve } from './traces.js';

/** One variable or named quantity against another, each run on top of the reference. */
export function phasePlaneFigure(comparison: Comparison, xName: string, yName: string): Figure {
  const curves = solutionCurves(comparison, ({ series: { columns, times } }) => {
    const [x, y] = [xName, yName].map((name) => columns.find((column) => column.name === name));
    return x && y && orbitCurve(times, x, y);
  });
  const figure = {
    title: 'Phase plane',
    x: { name: xName },
    y: { name: yName },
    curves,
    footnotes: footnotesOn(comparison.runs),
    readsPoints: true,
  };
  return withoutRunaways(figure, comparison);
}

/** Slow variables first, then fast ones, and named quantities last. */
export function inPlottingOrder(columns: Column[]): Column[] {
  return ['slow', 'fast', 'quantity'].flatMap((wanted) => columns.filter(({ role }) => role === wanted));
}

/** The figure's frame, or the plane around its first orbit. None unless one variable is slow and the other fast. */
export function manifoldView({ x, y, curves }: Figure, roles: [string?, string?]): ManifoldView | undefined {
  if (curves.length === 0 || !roles.includes('slow') || !roles.includes('fast')) return undefined;
  const sides = (['x', 'y'] as const).map((side) => {
    const { name, range } = { x, y }[side];
    const [min, max] = range ?? rangeAround([curves[0][side]]);
    return { name, range: [min, max] as [number, number] };
  });
  if (!sides.every(({ range }) => range.every(Number.isFinite))) return undefined;
  const [slow, fast] = roles[0] === 'slow' ? sides : sides.reverse();
  return { slow: slow.name, fast: fast.name, slowRange: slow.range, fastRange: fast.range };
}

/** Adds the branches of the slow manifold: solid where it attracts, dashed where it repels. */
export function withManifold(figure: Figure, view: ManifoldView, branches: ManifoldCurves): Figure {
  const across = figure.x.name === view.slow ? 0 : 1;
  const added = [true, false].flatMap((attracts): Curve[] => {
    const points = branches
      .filter(({ attracting }) => attracting === attracts)
      .flatMap((branch) => [...branch.points, [NaN, NaN]]);
    if (points.length === 0) return [];
    return [
      {
        name: attracts ? 'Slow manifold' : 'Repelling branch',
        look: { ink: 'slate', width: 1, dash: attracts ? [] : [4, 4], layer: 0.5 },
        x: points.map((point) => point[across]),
        y: points.map((point) => point[1 - across]),
        isBackdrop: true,
      },
    ];
  });
  return { ...figure, curves: [...figure.curves, ...added] };
}
