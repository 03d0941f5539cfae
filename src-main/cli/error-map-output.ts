/** What `check --sweep` prints. */
import { formatError } from '../../src-worker/analysis/error-measure.js';
import { formatNumber, listNames } from '../../src-worker/base/format.js';
import type { ErrorMap } from '../../src-worker/reduce/types.js';
import { alignColumns } from './run-table.js';

type MappedPoint = ErrorMap['points'][number];

/** The lowest order that is within the target. */
export function orderNeeded({ maxErrors }: MappedPoint, target: number): number | undefined {
  const order = maxErrors.findIndex((error) => error <= target);
  return order >= 0 ? order : undefined;
}

export function errorMapLines(map: ErrorMap, target: number): string[] {
  const { fast, axes, points } = map;
  const goal = `${formatNumber(100 * target, 2)} %`;
  const needed = (point: MappedPoint): string => String(orderNeeded(point, target) ?? '–');
  const rows = points.map((point) => [
    ...point.values.map((value, axis) => `${axis === 0 ? '  ' : ''}${formatNumber(value, 3)}`),
    ...point.maxErrors.map((value) => formatError({ value, uncertainty: 0, belowReference: false })),
    needed(point),
  ]);
  const head = [...axes.map(({ name }) => name), 'order 0', 'order 1', 'order 2', `order for ${goal}`];
  const lines = [
    '',
    `The max error${fast ? ` with ${listNames(fast)} fast` : ''}, and – where there is no reduction:`,
    ...alignColumns([head, ...rows], () => 'right'),
  ];
  if (axes.length === 1) return lines;
  const [down, across] = axes;
  const ends = [across.values[0], across.values[across.values.length - 1]].map((value) =>
    formatNumber(value, 3),
  );
  const grid = down.values.map((value, row) => [
    `  ${formatNumber(value, 3)}`,
    points
      .slice(row * across.values.length, (row + 1) * across.values.length)
      .map(needed)
      .join(' '),
  ]);
  return [
    ...lines,
    '',
    `The order that an error of ${goal} needs, with ${across.name} from ${ends[0]} to ${ends[1]} across:`,
    ...alignColumns([[down.name, ''], ...grid], () => 'right'),
  ];
}
