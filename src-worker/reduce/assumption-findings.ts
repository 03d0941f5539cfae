/** What the measured constants mean, in words. */
import { formatNumber } from '../base/format.js';
import { separationOf } from '../solvers/hmm/guide.js';
import { MAX_SLOW_VARIABLES } from './assumptions.js';
import type { Finding, ModelCheck } from './types.js';

type Assumptions = NonNullable<ModelCheck['assumptions']>;

/** The ratio of time scales up to which the orders in ε clearly fall, and up to which they fall at all. */
const [WELL_SEPARATED, SEPARATED] = [0.08, 0.25];

const short = (value: number): string => formatNumber(value, 3);
const least = (values: Float64Array): number => values.reduce((a, b) => (b < a ? b : a), Infinity);
const most = (values: Float64Array): number => values.reduce((a, b) => (b > a ? b : a), -Infinity);

/** `gain` is the separation that the Jacobian shows, which counts the coupling too. */
export function assumptionFindings(assumptions: Assumptions, times: Float64Array, gain: number): Finding[] {
  const dissipation = dissipationFinding(assumptions, times);
  if (dissipation.verdict === 'bad') return [dissipation];
  return [dissipation, separationFinding(assumptions, gain), growthFinding(assumptions, times)];
}

function dissipationFinding({ dissipation, decayRate }: Assumptions, times: Float64Array): Finding {
  const finding = (verdict: Finding['verdict'], text: string): Finding => ({
    topic: 'Dissipation',
    verdict,
    text,
  });
  if (decayRate.every(Number.isNaN)) {
    return finding(
      'bad',
      'The fast variables never settle on an attracting slow manifold, so no reduction holds.',
    );
  }
  const lost = decayRate.findIndex((rate) => rate <= 0);
  if (lost >= 0) {
    return finding(
      'bad',
      `The fast variables stop being attracting near t = ${short(times[lost])}, where β falls below 0. An hmm scheme cannot pass that time.`,
    );
  }
  const beta = least(dissipation);
  const decay = `A disturbance of the fast variables decays within a time of ${short(1 / least(decayRate))}.`;
  if (beta > 0) return finding('good', `β ≥ ${short(beta)} along the trajectory. ${decay}`);
  return finding(
    'good',
    `β falls to ${short(beta)} in these units, but the fast variables stay attracting, so the assumption holds in another norm. ${decay}`,
  );
}

function separationFinding({ scales }: Assumptions, gain: number): Finding {
  const topic = 'Separation';
  const measured = `The fast time scale is ${short(scales.fast)} and the slow one ${short(scales.slow)}`;
  if (separationOf(scales) > SEPARATED)
    return { topic, verdict: 'bad', text: `${measured}: they are not separated.` };
  const ratio = Math.max(separationOf(scales), 1 / gain);
  if (ratio > SEPARATED)
    return {
      topic,
      verdict: 'bad',
      text: `${measured}, but the fast variables act back too strongly for higher orders to gain much.`,
    };
  const text = `${measured}. Each order in ε gains a factor of about ${formatNumber(1 / ratio, 2)}.`;
  return { topic, verdict: ratio > WELL_SEPARATED ? 'doubtful' : 'good', text };
}

/** The paper bounds the error of order K by C ε^(K+1) ∫ exp(λ s) ds. */
function growthFinding({ lipschitz, scales }: Assumptions, times: Float64Array): Finding {
  const finding = (verdict: Finding['verdict'], text: string): Finding => ({
    topic: 'Long times',
    verdict,
    text,
  });
  const highest = most(lipschitz);
  if (highest === -Infinity)
    return finding(
      'doubtful',
      `λ₀ is measured only on a slow manifold with at most ${MAX_SLOW_VARIABLES} slow variables.`,
    );
  if (Math.abs(highest) * scales.slow < 1e-9) {
    const horizon = (order: number): string => formatNumber(scales.slow / separationOf(scales) ** order, 1);
    return finding(
      'good',
      `λ₀ = 0: errors add up linearly in time, and reach the size of the solution near t = ${horizon(1)} for hmm0 and t = ${horizon(2)} for hmm0+1.`,
    );
  }
  if (highest < 0) {
    return finding(
      'good',
      `λ₀ ≤ ${short(highest)}: errors fade within a time of ${short(-1 / highest)}, so a run of any length can be trusted.`,
    );
  }
  const exponent = lipschitz.reduce(
    (sum, rate, i) => sum + (rate || 0) * (times[i] - times[Math.max(0, i - 1)]),
    0,
  );
  const promise = `λ₀ reaches ${short(highest)}, so the theory promises linear growth of the error only up to a time of about ${short(1 / highest)}.`;
  const factor = exponent > 14 ? 'more than a million' : formatNumber(Math.exp(Math.max(0, exponent)), 2);
  const bound = ` Along this trajectory an early error can be multiplied by ${exponent > 14 ? factor : `up to ${factor}`}`;
  return exponent < Math.log(100)
    ? finding('good', `${promise}${bound}.`)
    : finding(
        'doubtful',
        `${promise}${bound}. That bound is often far too high: compare two orders, or measure against the reference.`,
      );
}
