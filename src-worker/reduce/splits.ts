/** The splits that a check offers. Each has been run. */
import { formatNumber, listNames } from '../base/format.js';
import type { Kernels } from '../compile/kernels.js';
import { printExpression } from '../language/print.js';
import {
  fastNamesOf,
  findCandidates,
  measureCandidate,
  slowFormulasOf,
  type SplitCandidate,
} from '../splits/candidates.js';
import type { Gap } from '../splits/fast-modes.js';
import { FAIR_SPLIT, GOOD_SPLIT } from '../splits/separation.js';
import type { Linearisations } from '../splits/trajectory.js';
import type { FastChoice } from '../system/network/choice.js';
import type { System } from '../system/system.js';
import { NEARLY_ALL, type OrderError, type OrderMeter } from './order-errors.js';
import type { Finding, Split } from './types.js';

/** Less than the width of a line in a chart, and what still shows the right behaviour. */
export const [GOOD_ERROR, ROUGH_ERROR] = [0.01, 0.1];
/** A gap of this width calls for a split, or for the reason why there is none. */
const NOTABLE_GAP = 20;
/** Below this separation even a rough reduction is not worth a run. */
const MIN_SEPARATION = 2;
/** Each trial compiles a model, so a large one gets fewer. */
const trialsFor = (size: number): number => (size <= 30 ? 8 : size <= 200 ? 4 : 1);
/** All of the time, but for round-off in the sum of the shares. */
const THROUGHOUT = 1 - 1e-9;
const TOPIC = 'Fast variables';

interface TriedSplit {
  candidate: SplitCandidate;
  errors: OrderError[];
  /** At the better order; Infinity if neither was measured. */
  error: number;
}

export interface SplitReport {
  splits: Split[];
  /** Whether the first is what the problem has already. */
  isNamed: boolean;
  finding: Finding;
}

export function reportSplits(
  kernels: Kernels,
  along: Linearisations,
  meter: OrderMeter | undefined,
  named: FastChoice,
): SplitReport {
  const { system } = kernels;
  const { candidates, gaps } = findCandidates(kernels, along);
  const promising = candidates.filter(
    ({ separation, leavesMotion }) => separation >= MIN_SEPARATION && leavesMotion,
  );
  const trials: TriedSplit[] = [];
  for (const candidate of promising
    .slice(0, trialsFor(system.size))
    .sort((a, b) => b.slots.length - a.slots.length)) {
    // Part of a good split is worth a mention only if it has a good gap of its own.
    if (candidate.separation < GOOD_SPLIT && trials.some(({ error }) => error <= GOOD_ERROR)) continue;
    const errors = meter ? [0, 1].map((order) => meter.measure(order, fastNamesOf(candidate))) : [];
    trials.push({
      candidate,
      errors,
      error: Math.min(...errors.map(({ maxError }) => (maxError >= 0 ? maxError : Infinity))),
    });
  }
  trials.sort((a, b) => b.candidate.separation - a.candidate.separation);
  const good = trials.filter(({ error }) => error <= ROUGH_ERROR).sort(byUse);
  // Across folds a fixed order drifts out of phase, yet auto and mgt gain from the split.
  const fallback = trials.filter(
    ({ candidate, errors }) =>
      candidate.separation >= FAIR_SPLIT &&
      errors.some(({ outcome }) => outcome === 'reduced' || outcome === 'too much work'),
  );
  const offered = good.length > 0 ? good : fallback.slice(0, 1);
  const splits = offered.map((trial) => splitOf(system, trial, along));
  const first = offered.at(0)?.candidate;
  const isNamed =
    first?.slots.length === system.differentialCount - system.slowCount &&
    first.slots.every((slot) => slot >= system.slowCount) &&
    movingPoolsOf(first) === movingPoolsOf(named);
  const finding =
    splits.length > 0
      ? ofSplit(splits[0], offered[0], isNamed)
      : withoutSplit(system, candidates, trials, gaps);
  return { splits, isNamed, finding: { topic: TOPIC, ...finding } };
}

/** The same fast variables make another reduction beside other slow ones. */
const movingPoolsOf = ({ pools }: Pick<SplitCandidate, 'pools'>): string =>
  pools
    .flatMap(({ formula, isConserved }) => (isConserved ? [] : printExpression(formula)))
    .sort()
    .join();

/** Accurate ones by how much they eliminate, then rough ones by their error. */
function byUse(a: TriedSplit, b: TriedSplit): number {
  if (a.error <= GOOD_ERROR && b.error <= GOOD_ERROR)
    return b.candidate.slots.length - a.candidate.slots.length;
  return a.error - b.error;
}

const are = (names: string[], what: string): string =>
  `${listNames(names)} ${names.length > 1 ? 'are' : 'is'} ${what}`;

function splitOf(system: System, { candidate, errors }: TriedSplit, along: Linearisations): Split {
  const { variables, reactions, pools, slots } = candidate;
  const slow = slowFormulasOf(system, candidate);
  const formulasOf = (isConserved: boolean): string[] =>
    pools.filter((pool) => pool.isConserved === isConserved).map(({ formula }) => printExpression(formula));
  const parts: [string[], string][] = [
    [[...new Set(reactions.map(({ title }) => title))], 'at equilibrium'],
    [variables, 'at a quasi-steady state'],
    [reactions.length > 0 ? formulasOf(false) : [], 'slow'],
    [formulasOf(true), 'conserved'],
  ];
  return {
    fast: fastNamesOf(candidate),
    slow,
    ...measureCandidate(system, candidate, along),
    eliminated: slots.length,
    maxErrors: errors.map(({ maxError }) => maxError),
    description: parts
      .filter(([names]) => names.length > 0)
      .map(([names, what]) => are(names, what))
      .join('; '),
  };
}

export const percent = (share: number): string =>
  share < 1e-5 ? 'under 0.001 %' : share > 10 ? 'over 1000 %' : `${formatNumber(100 * share, 2)} %`;

function ofSplit(
  { description, separation, share, maxErrors }: Split,
  { error, errors }: TriedSplit,
  isNamed: boolean,
): Omit<Finding, 'topic'> {
  const when =
    separation < FAIR_SPLIT
      ? ''
      : share > THROUGHOUT
        ? ' throughout'
        : `, and holds for ${Math.floor(100 * share)} % of the time`;
  const said = `${isNamed ? 'As named, ' : ''}${description}. That separates the scales by a factor of about ${formatNumber(separation, 2)}${when}.`;
  if (error === Infinity && errors.some(({ outcome }) => outcome === 'too much work'))
    return {
      verdict: 'doubtful',
      undetermined: true,
      text: `${said} Its error is not determined: running it takes more work than a check may do.`,
    };
  const measured = maxErrors.flatMap((value, order) =>
    value >= 0 ? `${percent(value)} at order ${order}` : [],
  );
  const reduced = Math.min(...errors.map((run) => (run.outcome === 'reduced' ? run.share : 1)));
  const stretch =
    reduced < NEARLY_ALL
      ? `, with the full system solved for ${Math.round(100 * (1 - reduced))} % of the span`
      : '';
  const advice = error > ROUGH_ERROR ? ' Use it with auto or mgt, which keep to a tolerance.' : '';
  return {
    verdict: error <= GOOD_ERROR && !stretch ? 'good' : 'doubtful',
    text: `${said} Its max error is ${measured.join(' and ')}${stretch}.${advice}`,
  };
}

function withoutSplit(
  { source }: System,
  candidates: SplitCandidate[],
  trials: TriedSplit[],
  gaps: Gap[],
): Omit<Finding, 'topic'> {
  if (source.model.variables.filter(({ isConstrained }) => !isConstrained).length < 2)
    return { verdict: 'bad', text: 'There is no good split: the model has a single variable or family.' };
  const gap = gaps.find(({ width, hasSlowMotion }) => width >= NOTABLE_GAP && hasSlowMotion) ?? gaps.at(0);
  const reason =
    gap && gap.width >= NOTABLE_GAP
      ? whyNot(gap, candidates, trials)
      : narrowness(
          candidates.find(({ leavesMotion }) => leavesMotion),
          trials,
          gap,
        );
  return {
    verdict: 'bad',
    text: `There is no good split into fast and slow variables.${reason} auto solves the full system.`,
  };
}

function narrowness(best: SplitCandidate | undefined, [tried]: TriedSplit[], gap: Gap | undefined): string {
  if (tried) return ` With ${listNames(fastNamesOf(tried.candidate))} fast, ${failureOf(tried)}.`;
  if (best && best.separation >= 1)
    return ` The best, with ${listNames(fastNamesOf(best))} fast, separates the scales only by a factor of ${formatNumber(best.separation, 2)}.`;
  return gap ? ` The widest gap between its time scales is a factor of ${formatNumber(gap.width, 2)}.` : '';
}

function whyNot(
  { count, width, hasSlowMotion }: Gap,
  candidates: SplitCandidate[],
  trials: TriedSplit[],
): string {
  const gap = ` The time scales have a gap of ${formatNumber(width, 2)} after ${count} fast mode${count > 1 ? 's' : ''}, but`;
  const own = candidates.find(({ slots }) => slots.length === count);
  const tried = trials.find(({ candidate }) => candidate === own);
  if (!hasSlowMotion || own?.leavesMotion === false)
    return `${gap} beyond it lie only conserved totals, so nothing would be left to move.`;
  if (tried) return `${gap} with ${listNames(fastNamesOf(tried.candidate))} fast, ${failureOf(tried)}.`;
  if (own && own.separation >= MIN_SEPARATION) return `${gap} that split could not be run.`;
  return `${gap} no one set of species or reactions makes those modes and draws them in for most of the time.`;
}

function failureOf({ error, errors }: TriedSplit): string {
  if (error < Infinity) return `the max error is ${percent(error)} at best`;
  if (errors.length === 0) return 'nothing could be measured, as the model does not solve';
  return errors.some(({ outcome }) => outcome === 'not reduced')
    ? 'the solution is off the slow manifold for over half of the span'
    : 'the reduced run does not finish';
}
