import { NO_VALUE } from '../../src-worker/base/format.js';
import type { RunPlace } from '../../src-worker/analysis/measured-run.js';
import { formatSwept, valueAt, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import { schemeLabel } from '../../src-worker/run/schemes.js';
import { alignColumns } from './align-columns.js';

export type Column<Row> = [heading: string, cell: (row: Row) => string];
type Placed = RunPlace & { scheme: string };

/** The label, with the scheme as it is typed: `hmm0+1 (manifold)`. */
export function schemeName({ scheme, label }: Placed): string {
  return label.replace(schemeLabel(scheme), scheme);
}

/** A table whose rows begin with their scheme and their swept values. */
export function runTable<Row extends Placed>(
  corner: string,
  rows: Row[],
  axes: SweepAxis[],
  rest: Column<Row>[],
): string[] {
  const swept = axes.map(({ name }): Column<Row> => [
    name,
    ({ point }) => formatSwept(valueAt(point, name) ?? NO_VALUE),
  ]);
  const columns: Column<Row>[] = [[corner, schemeName], ...swept, ...rest];
  const cells = rows.map((row) => columns.map(([, cell]) => cell(row)));
  const isText = (column: number): boolean => column <= axes.length || columns[column][0] === 'status';
  return alignColumns([columns.map(([name]) => name), ...cells], (column) =>
    isText(column) ? 'left' : 'right',
  );
}

/** Blocks of lines, with a blank line between them. */
export function paragraphs(blocks: string[][]): string {
  return `${blocks.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n')}\n`;
}
