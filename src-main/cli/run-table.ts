import { NO_VALUE } from '../../src-worker/base/format.js';
import type { RunPlace } from '../../src-worker/analysis/measured-run.js';
import { formatSwept, valueAt, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import { schemeLabel } from '../../src-worker/run/schemes.js';

export type TextColumn<Row> = [heading: string, cell: (row: Row) => string];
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
  rest: TextColumn<Row>[],
): string[] {
  const swept = axes.map(({ name }): TextColumn<Row> => [
    name,
    ({ point }) => formatSwept(valueAt(point, name) ?? NO_VALUE),
  ]);
  const columns: TextColumn<Row>[] = [[corner, schemeName], ...swept, ...rest];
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

/** Pads rows of cells into lines whose columns line up. */
export function alignColumns(rows: string[][], side: (column: number) => 'left' | 'right'): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    side(column) === 'left' ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
