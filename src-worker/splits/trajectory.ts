import type { Diagnostic, RunHooks } from '../base/types.js';
import type { Kernels } from '../compile/kernels.js';
import { explainBreakdown } from '../monitors/blow-up.js';
import { motionOf } from '../solvers/core/motion.js';
import { Breakdown, type Position } from '../solvers/core/stepper.js';
import { Pilot } from '../solvers/pilot.js';
import type { Pattern } from '../system/jacobian.js';

/** Time scales are given to two or three digits, so this is ample. */
export const TOLERANCE = 1e-6;
/** A bound on the time that a check takes. */
export const MAX_STEPS = 200_000;

export interface Trajectory {
  /** States with the model's time last. They follow the solver's steps, so they crowd where much happens. */
  points: Float64Array[];
  /** The share of the time covered that each point stands for. */
  shares: number[];
  /** For each point that follows a switch or an event, where the last one was. */
  lastSwitches: WeakMap<Float64Array, Position>;
  failure?: Diagnostic;
  /** Whether it stopped short of the end without a failure. */
  isCutShort: boolean;
}

/** Solves a system, and keeps between `count` and twice as many of its points. */
export function sampleTrajectory(
  kernels: Kernels,
  count: number,
  hooks: RunHooks,
  maxSteps = MAX_STEPS,
): Trajectory {
  const { start, end, size } = kernels.system;
  const span = end - start;
  const pilot = new Pilot(kernels, TOLERANCE, maxSteps);
  const radau = pilot.stepper;
  const here = (): Float64Array =>
    Float64Array.from({ length: size + 1 }, (_, i) => radau.state[i] ?? start + radau.time);
  let points = [here()];
  let stride = 1;
  const { modes } = kernels.frozen;
  const lastSwitches = new WeakMap<Float64Array, Position>();
  let lastSwitch: Position | undefined;
  while (pilot.canStep && !hooks.isCancelled?.()) {
    radau.stopTime = radau.time + 1.5 * (span / count) < span ? radau.time + span / count : span;
    const [held, fired] = [modes.slice(), radau.events?.count];
    let from: Position | undefined;
    pilot.step({
      step() {
        radau.events?.fire();
        if (pilot.watches) from = { time: radau.time, state: radau.state.slice() };
        radau.step();
      },
    });
    // Modes change as the step after a switch begins.
    if (radau.events?.count !== fired || modes.some((mode, i) => mode !== held[i])) lastSwitch = from;
    if (pilot.trouble) break;
    if (pilot.steps % stride === 0 || radau.time === span) {
      const point = here();
      points.push(point);
      if (lastSwitch) lastSwitches.set(point, lastSwitch);
    }
    if (points.length <= 2 * count || radau.time === span) continue;
    points = points.filter((_, index) => index % 2 === 0);
    stride *= 2;
  }
  const { trouble } = pilot;
  const failure =
    trouble instanceof Breakdown ? explainBreakdown(kernels.frozen, trouble) : trouble?.diagnostic;
  const timeAt = (index: number): number => points[Math.max(0, Math.min(points.length - 1, index))][size];
  const covered = timeAt(Infinity) - start;
  const shares = points.map((_, index) =>
    covered > 0 ? (timeAt(index + 1) - timeAt(index - 1)) / (2 * covered) : 1,
  );
  return { points, shares, lastSwitches, failure, isCutShort: !failure && radau.time < span };
}

/** The Jacobian at points of a trajectory, with the share of the time that each stands for. It has no constrained variables. */
export interface Linearisations {
  pattern: Pattern;
  points: Float64Array[];
  values: Float64Array[];
  shares: number[];
  span: number;
}

export function linearise(kernels: Kernels, { points, shares }: Trajectory): Linearisations {
  const jacobian = kernels.jacobian('all');
  const motion = motionOf(kernels, 'all');
  const values = points.map((point) => {
    kernels.state.set(point);
    kernels.differentiate(jacobian);
    return motion.of(jacobian.values).slice();
  });
  return {
    pattern: motion.pattern,
    points,
    values,
    shares,
    span: kernels.system.end - kernels.system.start,
  };
}

/** At most `count` of the points, evenly spread over time. */
export function thinned(along: Linearisations, count: number): Linearisations {
  const kept = new Map<number, number>();
  let [index, covered] = [0, along.shares[0]];
  for (let part = 0; part < count; part++) {
    while (covered < (part + 0.5) / count && index < along.shares.length - 1)
      covered += along.shares[++index];
    kept.set(index, (kept.get(index) ?? 0) + 1 / count);
  }
  const pick = <Item>(items: Item[]): Item[] => [...kept.keys()].map((at) => items[at]);
  return { ...along, points: pick(along.points), values: pick(along.values), shares: [...kept.values()] };
}

/** The median over time. */
export function median(values: number[], shares: number[]): number {
  let below = 0;
  const ascending = [...values.keys()].sort((a, b) => values[a] - values[b]);
  return values[ascending.find((point) => (below += shares[point]) >= 0.5) ?? ascending[0]];
}
