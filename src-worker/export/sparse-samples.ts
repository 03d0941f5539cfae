import { formatCount, formatNumber } from '../base/format.js';
import { missesOf, overshootOf, rangeOf } from '../figures/resolution.js';
import type { RunResult } from '../base/types.js';

const MAX_NAMES = 3;

/** What a reader of the runs' samples must be told, if the solution has peaks between them. */
export function sparseSamplesNote(results: RunResult[]): string | undefined {
  const missed = results
    .filter(({ status }) => status === 'ok')
    .flatMap(({ series: { times, columns } }) =>
      columns.flatMap((column) => {
        const { spikes, stretches } = missesOf(column.values, column);
        if (spikes.length + stretches.length === 0) return [];
        const overshoots = times.map((_, i) => overshootOf(column.values, column, i) || 0);
        const [[min, max], [, worst]] = [rangeOf([column.low, column.high]), rangeOf([overshoots])];
        return { column, times, share: worst / (max - min), index: overshoots.indexOf(worst) };
      }),
    )
    .sort((a, b) => b.share - a.share);
  if (missed.length === 0) return undefined;
  const names = [...new Set(missed.map(({ column }) => column.name))];
  if (names.length > MAX_NAMES) names.splice(MAX_NAMES - 1, Infinity, `${names.length - MAX_NAMES + 1} more`);
  const [{ column, times, index }] = missed;
  const { name, values, low, high } = column;
  const ends = [values[index - 1], values[index]];
  const peak = high[index] - Math.max(...ends) > Math.min(...ends) - low[index] ? high[index] : low[index];
  const [before, after, reached] = [...ends, peak].map((value) => formatNumber(value, 4));
  return (
    `The ${formatCount(times.length)} samples are too sparse for ${new Intl.ListFormat('en-GB').format(names)}: ` +
    `near t = ${formatNumber(times[index])}, ${name} reaches ${reached} between samples of ${before} and ${after}.`
  );
}
