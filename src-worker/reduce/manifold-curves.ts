import { Kernels } from '../compile/kernels.js';
import { Workspace } from '../compile/workspace.js';
import { degreeOfFastRates } from '../system/degree.js';
import { lowerProblem } from '../system/lower.js';
import type { Problem } from '../base/types.js';
import type { ManifoldCurves, ManifoldView } from './types.js';

/** About a column for each pixel of a chart. Bisection then places a root to 1e-9 of a row. */
const [COLUMNS, ROWS, BISECTIONS] = [400, 100, 30];
/** Each point evaluates all of g, which for a larger model would keep the user waiting. */
const MAX_VARIABLES = 2000;
/** Roots in neighbouring columns belong to one branch if they are within this share of the view's height. */
const JOINED = 0.1;

/** The slow manifold Γ₀ in a plane, where the fast variable's equation involves those two variables alone. */
export function manifoldCurves(problem: Problem, view: ManifoldView): ManifoldCurves {
  const system = lowerProblem(problem);
  const { names, slowCount, differentialCount, size } = system;
  const [slow, fast] = [names.indexOf(view.slow), names.indexOf(view.fast)];
  if (slow < 0 || slow >= slowCount || fast < slowCount || size > MAX_VARIABLES) return [];
  // A constraint neither attracts nor repels.
  if (fast >= differentialCount) return [];
  if (degreeOfFastRates(system, (slot) => slot === size) > 0) return [];
  return Workspace.lend((workspace) => {
    const kernels = new Kernels(system, workspace);
    const { rowStart, columns } = kernels.jacobian('all').pattern;
    const inputs = columns.subarray(rowStart[fast], rowStart[fast + 1]);
    if (inputs.some((slot) => slot !== slow && slot !== fast)) return [];
    kernels.state.set(system.initial);
    return traceBranches(view, (x, y) => {
      kernels.state[slow] = x;
      kernels.state[fast] = y;
      kernels.fastRates();
      return kernels.rates[fast];
    });
  });
}

const between = ([from, to]: [number, number], share: number): number => from + share * (to - from);

function traceBranches(
  { slowRange, fastRange }: ManifoldView,
  rate: (x: number, y: number) => number,
): ManifoldCurves {
  const curves: ManifoldCurves = [];
  let open: ManifoldCurves = [];
  for (let column = 0; column <= COLUMNS; column++) {
    const x = between(slowRange, column / COLUMNS);
    open = rootsOf((y) => rate(x, y), fastRange).map(({ y, attracting }) => {
      const gapTo = ({ points }: ManifoldCurves[number]): number =>
        Math.abs(points[points.length - 1][1] - y);
      const [nearest] = open
        .filter((curve) => curve.attracting === attracting && curve.points.at(-1)?.[0] !== x)
        .filter((curve) => gapTo(curve) < JOINED * (fastRange[1] - fastRange[0]))
        .sort((a, b) => gapTo(a) - gapTo(b));
      const curve = nearest ?? curves[curves.push({ attracting, points: [] }) - 1];
      curve.points.push([x, y]);
      return curve;
    });
  }
  return curves.filter(({ points }) => points.length > 1);
}

function rootsOf(rate: (y: number) => number, range: [number, number]): { y: number; attracting: boolean }[] {
  const heights = Array.from({ length: ROWS + 1 }, (_, row) => between(range, row / ROWS));
  const values = heights.map(rate);
  return values.slice(1).flatMap((upper, row) => {
    const attracting = values[row] > 0;
    if (attracting === upper > 0) return [];
    let [low, high] = [heights[row], heights[row + 1]];
    for (let left = BISECTIONS; left > 0; left--) {
      const middle = (low + high) / 2;
      if (rate(middle) > 0 === attracting) low = middle;
      else high = middle;
    }
    // A pole changes the sign too.
    return Math.abs(rate(low)) <= Math.abs(upper - values[row]) ? [{ y: low, attracting }] : [];
  });
}
