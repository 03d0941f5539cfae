/** The paper's guide to its parameters (section 5.4), with ε read as the ratio of the model's own time scales. */
import { roundDown } from '../../base/format.js';
import type { SchemeSettings } from '../../base/types.js';
import { MACRO_METHOD } from '../core/runge-kutta.js';

/** K, the order evaluated at every step, and L, the number of coarse grids. */
export interface Orders {
  base: number;
  levels: number;
}

export interface TimeScales {
  /** The shortest time in which the slow variables change by their own size. */
  slow: number;
  /** The usual decay time of the slowest fast mode. */
  fast: number;
  /** The shortest time scale among the fast modes. */
  fastest: number;
  /** What Euler's step is a multiple of: the largest factor ε, or `fastest` if there is none. */
  eulerUnit: number;
}

/** The paper's choice, which matches the macro method's order. */
const DEFAULT_DEGREE = 3;
/** The guide gives orders of magnitude; at half its steps the errors that it balances stay in the background. */
const MARGIN = 0.5;
/** Bounds on Δt as a share of the slow time scale. Below the lower one, the macro method's error is round-off. */
const [MIN_STEP, MAX_STEP] = [5e-4, 0.1];
/** Below the least ratio a coarse grid saves little, and above the largest there is nothing left to save. */
const [MIN_RATIO, MAX_RATIO] = [4, 20];
/** Euler's default steps leave 2e-9 of a disturbance. */
const EULER_DECAY_TIMES = 20;
/** The round-off of one micro-solve. */
const NOISE = 1e-15;

/** A setting that is one value for all levels, or one for each, as a list. */
export function perLevel(setting: number | number[] | undefined, levels: number): number[] {
  return Array.isArray(setting) ? setting : Array<number>(levels).fill(setting ?? NaN);
}

export const separationOf = ({ slow, fast }: TimeScales): number =>
  Math.min(0.5, Math.max(1e-12, fast / slow));

/** The longest step of a coarse grid (counted from 1) whose extrapolation keeps the order: τ_ℓ ≲ ε^((L+1−ℓ)/(m+1)). */
export function longestCoarseStep(scales: TimeScales, levels: number, level: number, degree: number): number {
  return scales.slow * separationOf(scales) ** ((levels + 1 - level) / (degree + 1));
}

/** The given settings, with a sound value for each that is missing, whether or not it has an effect. */
export function completeSettings(
  scheme: Orders,
  given: SchemeSettings,
  scales: TimeScales,
  span: number,
  macroOrder = MACRO_METHOD.order,
): SchemeSettings {
  const { base, levels } = scheme;
  const separation = separationOf(scales);
  const degree = given.degree ?? DEFAULT_DEGREE;
  const degrees = perLevel(degree, levels);
  // The longest fine step at which each coarse grid is fine enough, and start-up takes a tenth of the run at most.
  const stepAllowedBy = (ratio: number | number[]): number => {
    let stride = 1;
    const bounds = perLevel(ratio, levels).map((factor, index) => {
      const coarse = MARGIN * longestCoarseStep(scales, levels, index + 1, degrees[index]);
      return (
        Math.min(Math.max(coarse, 10 * MIN_STEP * scales.slow), span / (10 * degrees[index])) /
        (stride *= factor)
      );
    });
    return Math.min(...bounds);
  };
  const share = Math.min(
    MAX_STEP,
    Math.max(MIN_STEP, MARGIN * separation ** ((base + levels + 1) / macroOrder)),
  );
  const dt =
    given.dt ?? roundDown(Math.min(share * scales.slow, span / 100, stepAllowedBy(given.ratio ?? MIN_RATIO)));
  let ratio = MAX_RATIO;
  while (ratio > 2 && stepAllowedBy(ratio) < dt) ratio--;

  const order = Math.max(1, base + levels);
  // A forward difference adds an error of order εη. A given η means the paper's own difference.
  const isForwardEnough =
    given.eta !== undefined || relativeEta(order, separation, 'forward') < 0.03 * separation ** order;
  const derivative = given.derivative ?? (isForwardEnough ? 'forward' : 'central');
  const eta = roundDown(scales.slow * relativeEta(order, separation, derivative));
  const microStep = given.microStep ?? roundDown(scales.fastest / scales.eulerUnit);
  const microSteps = Math.min(
    10_000,
    Math.ceil((EULER_DECAY_TIMES * scales.fast) / (microStep * scales.eulerUnit)),
  );
  const defaults: SchemeSettings = {
    dt,
    ratio,
    degree,
    correct: 'field',
    derivative,
    eta,
    micro: 'newton',
    microStep,
    microSteps,
  };
  return {
    ...defaults,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
}

/** Balances the difference's own error against the round-off that each order multiplies by ε/η. */
function relativeEta(order: number, separation: number, derivative: SchemeSettings['derivative']): number {
  const amplified = order * NOISE * separation ** (order - 1);
  return derivative === 'central'
    ? (3 * amplified) ** (1 / (order + 2))
    : (2 ** (order + 1) * amplified) ** (1 / (order + 1));
}
