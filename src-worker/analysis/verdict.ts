/** What a comparison shows, in a sentence or three. It says nothing that the numbers do not. */
import { formatCount, formatNumber } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import { parseScheme } from '../run/schemes.js';
import { isNoisyAtTarget, targetRows, targetSentences } from './at-target.js';
import { costOf, errorBound, formatCost, TIMING_NOISE, type CostMeasure } from './cost.js';
import {
  availableMeasure,
  errorIn,
  type ErrorMeasure,
  type ErrorValue,
  formatError,
} from './error-measure.js';
import { type MeasuredRun, type RunPlace, peerGroups } from './measured-run.js';
import { MAX_REPEATED_RUNS } from './sweep.js';

/** Errors within this factor of each other match. */
const MATCH_FACTOR = 1.25;
const MAX_NAMES = 3;

/** A run with the error by which it is ranked. */
type RankedRun = Omit<MeasuredRun, 'error'> & { error?: ErrorValue; bound: number };
type Pair = [multigrid: RankedRun, direct: RankedRun];

/** The verdict on the runs of one experiment; empty while none has ended. */
export function verdictOf(records: MeasuredRun[], cost: CostMeasure, rankBy: ErrorMeasure): string {
  return [...verdictSentences(records, cost, rankBy), ...verdictCautions(records, cost, rankBy)].join(' ');
}

/** The chief finding comes first. */
export function verdictSentences(records: MeasuredRun[], cost: CostMeasure, rankBy: ErrorMeasure): string[] {
  const atTarget = targetSentences(records, cost, rankBy);
  if (atTarget.length > 0) return [...atTarget, failures(records) ?? []].flat();
  const measure = availableMeasure(records, rankBy);
  const finished = records
    .filter(({ result }) => result.status === 'ok')
    .map((run): RankedRun => ({
      ...run,
      error: errorIn(run.error, measure),
      bound: errorBound(run, measure),
    }));
  const measured = finished.filter(({ bound }) => Number.isFinite(bound));
  const points = peerGroups(measured);
  const findings =
    measured.length === 0
      ? [withoutErrors(finished, cost)]
      : [
          ...[multigridFinding(points, cost) ?? ranking(points, cost)].flat(),
          fullSystemFinding(points, cost),
        ];
  return [...findings, failures(records)].filter((sentence) => sentence !== undefined);
}

/** Where the numbers under the verdict are not what they seem. */
export function verdictCautions(records: MeasuredRun[], cost: CostMeasure, rankBy: ErrorMeasure): string[] {
  const noisy =
    cost === 'seconds'
      ? [
          ...records.filter(({ result }) => result.noisyTime),
          ...targetRows(records, rankBy).filter(isNoisyAtTarget),
        ]
      : [];
  const once = records.filter(({ result }) => cost === 'seconds' && result.timedOnce);
  const isMeasured = records.some(({ error }) => error?.final !== undefined);
  const isPartial =
    rankBy === 'maxError' && isMeasured && records.some(({ spec }) => spec.problem.store?.length);
  return [
    noisy.length > 0 &&
      `The machine was busy while timing ${listOf(noisy)}, so do not rely on times marked ~. Compare evaluations, or run with more repeats when it is idle.`,
    once.length > 0 &&
      `${once.length === records.length ? 'Each run was' : `${formatCount(once.length)} of the runs ${once.length === 1 ? 'was' : 'were'}`} timed once, in a sweep of more than ${MAX_REPEATED_RUNS} runs, so times are rough. For steady ones, ask for 2 or more repeats.`,
    isPartial &&
      (availableMeasure(records, rankBy) === rankBy
        ? 'The max error covers only the stored variables.'
        : 'No variable is stored, so this rests on the error at the end time.'),
  ].filter((sentence) => sentence !== false);
}

const cheapest = (runs: RankedRun[], cost: CostMeasure): RankedRun | undefined =>
  runs
    .filter((run) => Number.isFinite(costOf(run, cost)))
    .sort((a, b) => costOf(a, cost) - costOf(b, cost))[0];

/** Names the runs whose times are too near the least for one of them to be called the cheapest. */
function tieForCheapest(points: RankedRun[][], cost: CostMeasure): string | undefined {
  if (cost !== 'seconds' || points.length > 1) return undefined;
  const least = Math.min(...points[0].map((run) => costOf(run, cost)));
  const tied = points[0].filter((run) => costOf(run, cost) <= TIMING_NOISE * least);
  if (tied.length < 2) return undefined;
  return `${listOf(tied)} are the cheapest, with times too close to rank (about ${formatCost(least, cost)}).`;
}

const commonest = <Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] =>
  groupBy(items, keyOf).sort((a, b) => b.length - a.length)[0] ?? [];

function listOf(runs: RunPlace[]): string {
  const names = [...new Set(runs.map(({ label }) => label))];
  if (names.length > MAX_NAMES) return `${names.length} schemes`;
  return new Intl.ListFormat('en-GB').format(names);
}

function rangeOf(ratios: number[]): string {
  const ends = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => formatNumber(ratio, 2));
  return [...new Set(ends)].join(' to ');
}

function atPoints(count: number, all: number): string {
  if (all === 1) return '';
  return count === all ? ` at all ${formatCount(all)} points` : ` at ${count} of ${formatCount(all)} points`;
}

function withoutErrors(finished: RankedRun[], cost: CostMeasure): string | undefined {
  if (finished.length === 0) return undefined;
  const points = peerGroups(finished);
  const winners = points.flatMap((peers) => cheapest(peers, cost) ?? []);
  const wins = commonest(winners, ({ choice }) => choice);
  const unknown = 'Without a reference, the errors are not known.';
  if (wins.length === 0) return unknown;
  const [run] = wins;
  if (finished.length === 1) return `${run.label} takes ${formatCost(costOf(run, cost), cost)}. ${unknown}`;
  if (points.every((peers) => peers.length === 1)) return unknown;
  const winner = `${run.label} is the cheapest${atPoints(wins.length, points.length)}.`;
  return `${tieForCheapest(points, cost) ?? winner} ${unknown}`;
}

/** Each multigrid scheme beside the direct scheme of its order, the highest order first. */
function pairsOf(peers: RankedRun[]): Pair[] {
  const orders = peers.flatMap((run) => {
    const { row, base, levels } = parseScheme(run.result.scheme);
    // A scheme that chooses its own order is held against the highest that it used.
    const order = levels > 0 ? base + levels : run.result.levels?.slice(1).at(-1)?.order;
    return order === undefined ? [] : [{ run, family: row.name, order }];
  });
  return orders
    .sort((a, b) => b.order - a.order)
    .flatMap(({ run, family, order }): Pair[] => {
      const direct = peers.find(({ result }) => result.scheme === `${family}${order}`);
      return direct ? [[run, direct]] : [];
    });
}

/** Where the reduction itself fails, a ratio of two errors compares two wrong answers. */
const isReducible = ({ result }: RankedRun): boolean =>
  !result.warnings.some(({ kind }) => kind === 'separation' || kind === 'fold');

function multigridFinding(points: RankedRun[][], cost: CostMeasure): string | undefined {
  const sound = points.flatMap((peers) => pairsOf(peers.filter(isReducible)));
  const pairs = commonest(sound, (pair) => pair.map(({ choice }) => choice));
  const costs = pairs.map(([a, b]) => costOf(a, cost) / costOf(b, cost)).filter(Number.isFinite);
  if (costs.length === 0) return undefined;
  const [[multigrid, direct]] = pairs;
  const price = `at ${rangeOf(costs)} ${Math.max(...costs) < 1 ? 'of' : 'times'} its cost`;
  const where = points.length > 1 ? `,${atPoints(pairs.length, points.length)}` : '';
  const errors = pairs.map(([a, b]) => (a.bound === b.bound ? 1 : a.bound / b.bound));
  const isAtFloor = pairs.flat().some(({ error }) => error?.belowReference);
  const doubt = isAtFloor ? ', as far as the reference can tell' : '';
  const relation = errors.every((ratio) => Math.max(ratio, 1 / ratio) <= MATCH_FACTOR)
    ? 'matches'
    : `has ${rangeOf(errors)} times the error of`;
  return `${multigrid.label} ${relation} ${direct.label} ${price}${where}${doubt}.`;
}

function ranking(points: RankedRun[][], cost: CostMeasure): string | string[] {
  const all = points.flat();
  const described = (run: RankedRun): string => {
    const spent = costOf(run, cost);
    return formatError(run.error) + (Number.isNaN(spent) ? '' : ` in ${formatCost(spent, cost)}`);
  };
  if (all.length === 1) return `${all[0].label} reaches an error of ${described(all[0])}.`;
  if (all.every(({ choice }) => choice === all[0].choice)) {
    const sorted = [...all].sort((a, b) => a.bound - b.bound);
    const [low, high] = [sorted[0], sorted[sorted.length - 1]].map(({ error }) => formatError(error));
    return `The error of ${all[0].label} runs from ${low} to ${high} over ${formatCount(all.length)} points.`;
  }
  const cheapestOf = (groups: RankedRun[][]): RankedRun[] =>
    commonest(
      groups.flatMap((peers) => cheapest(peers, cost) ?? peers[0]),
      ({ choice }) => choice,
    );
  const leaders = points.map((peers) => {
    const best = Math.min(...peers.map(({ bound }) => bound));
    return peers.filter((run) => run.bound <= MATCH_FACTOR * best);
  });
  const priced = points.filter((peers) => peers.some((run) => costOf(run, cost) > 0));
  const [accurate, cheap] = [cheapestOf(leaders), cheapestOf(priced)];
  const tie = tieForCheapest(points, cost);
  const merit = leaders.some(({ length }) => length > 1)
    ? `reaches the best accuracy${tie ? '' : ' at the least cost'}`
    : 'is the most accurate';
  const detail = (wins: RankedRun[]): string =>
    points.length > 1 ? atPoints(wins.length, points.length) : ` (${described(wins[0])})`;
  const atFloor = all.filter(({ error }) => error?.belowReference);
  const isTied = points.some((peers) => peers.filter(({ error }) => error?.belowReference).length > 1);
  const lead = isTied
    ? `The errors of ${listOf(atFloor)} ${points.length > 1 ? 'fall' : 'are'} below what the reference can measure`
    : `${accurate[0].label} ${merit}${detail(accurate)}`;
  if (cheap.length === 0) return `${lead}.`;
  if (tie) return [`${lead}.`, tie];
  if (!isTied && points.length === 1 && cheap[0] === accurate[0]) return `${lead}; none is cheaper.`;
  return [`${lead}.`, `${cheap[0].label} is the cheapest${detail(cheap)}.`];
}

/** Where reducing the system does not pay. */
function fullSystemFinding(points: RankedRun[][], cost: CostMeasure): string | undefined {
  // Solvers of the full system make no micro-solves, and must not escape the comparison by that.
  const measure = cost === 'microSolves' ? 'evaluations' : cost;
  const margin = measure === 'seconds' ? TIMING_NOISE : 1;
  const isFull = ({ result }: RankedRun): boolean => !parseScheme(result.scheme).row.reduces;
  const wins = points.flatMap((peers) => {
    const reduced = peers.filter(({ result }) => result.cost.microSolves > 0);
    return peers.filter(isFull).flatMap((full) => {
      const beaten = reduced.filter(
        (run) => margin * costOf(full, measure) < costOf(run, measure) && full.bound < run.bound,
      );
      return beaten.length > 0 ? [{ full, beaten, isClean: beaten.length === reduced.length }] : [];
    });
  });
  wins.sort((a, b) => b.beaten.length - a.beaten.length);
  const alike = commonest(wins, ({ full, beaten }) => [full, ...beaten].map(({ choice }) => choice));
  if (alike.length === 0) return undefined;
  const [{ full, beaten, isClean }] = alike;
  const losers = isClean && beaten.length > 1 ? 'every reduced scheme' : listOf(beaten);
  const cheaper = measure === cost ? 'cheaper' : 'cheaper in evaluations';
  return `${full.label}, on the full system, is both ${cheaper} and more accurate than ${losers}${atPoints(alike.length, points.length)}.`;
}

function failures(records: MeasuredRun[]): string | undefined {
  const failed = records.filter(({ result }) => result.status === 'failed');
  if (failed.length === 0) return undefined;
  if (failed.length > 1 && failed.length === records.length) return 'Every run failed.';
  if (records.some(({ point }) => Object.keys(point).length > 0))
    return `${formatCount(failed.length)} of ${formatCount(records.length)} runs failed, with ${listOf(failed)}.`;
  const time = failed.length === 1 ? failed[0].result.failure?.time : undefined;
  return `${listOf(failed)} failed${time === undefined ? '' : ` at t = ${formatNumber(time, 4)}`}.`;
}
