/** The paper's guide (section 5.4) turned round: from the order wanted to a scheme and its cost (section 4.4). */
import type { SchemeSettings } from '../base/types.js';
import { relevantSettings, parseScheme } from '../run/schemes.js';
import { MACRO_METHOD } from '../solvers/core/runge-kutta.js';
import {
  type Orders,
  completeSettings,
  perLevel,
  separationOf,
  type TimeScales,
} from '../solvers/hmm/guide.js';

export interface Proposal {
  /** `hmmK+L`, or `hmm0` for order 1. */
  scheme: string;
  base: number;
  levels: number;
  settings: SchemeSettings;
  /** The ratio of the time scales, which stands for the paper's ε. */
  separation: number;
  /** The predicted cost: as a count, as a multiple of hmmK, and as a multiple of the direct scheme of this order. */
  microSolves: number;
  costOverBase: number;
  costOverDirect: number;
}

/** The paper's cost of HMM_K^L as a multiple of HMM_K, for any ratio on each level. */
export function paperCostRatio(ratios: number[]): number {
  return averageOverNodes(ratios, (level) => 2 ** level);
}

/** Micro-solves in one RK4 step: F_K at three stages, and at the fourth the highest order that is due. */
function microSolvesPerStep({ base, levels }: Orders, { ratio, derivative }: SchemeSettings): number {
  const solves = (order: number): number =>
    derivative === 'taylor'
      ? order + 1
      : derivative === 'central'
        ? 1.5 * 3 ** order - 0.5
        : 2 ** (order + 1) - 1;
  return 3 * solves(base) + averageOverNodes(perLevel(ratio, levels), (level) => solves(base + level));
}

function averageOverNodes(ratios: number[], costAt: (level: number) => number): number {
  let share = 1;
  return ratios.reduce(
    (cost, ratio, index) => cost + (share /= ratio) * (costAt(index + 1) - costAt(index)),
    costAt(0),
  );
}

/**
 * The cheapest scheme of an order in ε that meets the guide: m + 1 ≈ q(L+1)/(K+L+1) and K ≥ mL/(m+1) − 1.
 * Runs use RK4, so another macro order q serves to plan only.
 */
export function proposeScheme(
  order: number,
  scales: TimeScales,
  span: number,
  macroOrder = MACRO_METHOD.order,
): Proposal {
  for (let base = 0; ; base++) {
    const levels = order - 1 - base;
    const degree = Math.max(1, Math.ceil((macroOrder * (levels + 1)) / order) - 1);
    if (base < (degree * levels) / (degree + 1) - 1) continue;
    const scheme = parseScheme(`hmm${base}+${levels}`);
    const separation = separationOf(scales);
    const ratio = Math.min(20, Math.max(3, Math.round(separation ** (-1 / (degree + 1)))));
    const settings = relevantSettings(
      scheme.name,
      completeSettings(scheme, { degree, ratio }, scales, span, macroOrder),
    );
    const perStep = microSolvesPerStep(scheme, settings);
    return {
      scheme: scheme.name,
      base,
      levels,
      settings: levels > 0 ? { dt: settings.dt, ratio, degree } : { dt: settings.dt },
      separation,
      microSolves: Math.round((perStep * span) / (settings.dt ?? NaN)),
      costOverBase: perStep / microSolvesPerStep({ ...scheme, levels: 0 }, settings),
      costOverDirect: perStep / microSolvesPerStep({ ...scheme, base: order - 1, levels: 0 }, settings),
    };
  }
}
