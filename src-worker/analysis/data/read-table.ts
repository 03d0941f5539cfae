/** A table as people save it, cut into a header and rows of cells. */
import Papa from 'papaparse';
import { InputError } from '../../base/input-error.js';
import { isNumeral } from './numerals.js';

export interface TableRow {
  /** As a spreadsheet counts it. */
  number: number;
  cells: string[];
}

export interface DataTable {
  headings: string[];
  rows: TableRow[];
}

/** The comma comes late, since it may be a decimal mark between any of those before it. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const ROW_NAME = /[\r\n]"\d+"[ \t;][-\dN]/;

/** Brackets that say that a column holds a spread or a logarithm, and not the values. */
const NO_UNIT =
  /\b(s\.?d|s\.?e\.?m?|st\.?d(ev)?|dev(iation)?|err(or)?|ci|cv|var(iance)?|ln|lg|log\d*)\b|[±σ]/i;

/** A heading without its unit, as in `c (mg/L)` or `c [mM]`. A subscript stays, and so does what is no unit. */
export const withoutUnit = (heading: string): string =>
  heading.replace(/(?<=\S)\s*(\(.*\)|\[(?![\d\s,]+\])[^[]*\])$/, (unit) => (NO_UNIT.test(unit) ? unit : ''));

export const isTimeHeading = (heading: string): boolean =>
  /^(t|times?([\s_./,].*)?)$/i.test(withoutUnit(heading));

/** A row of data may begin with a sample's number, `#3`, or with a spreadsheet's `#DIV/0!`. */
const isComment = ({ cells }: TableRow): boolean =>
  /^#+( |$)/.test(cells[0]) || (cells[0].startsWith('#') && !cells.some(isNumeral));
const hasNumber = (row?: TableRow): boolean => !!row && !isComment(row) && row.cells.some(isNumeral);
const headingsOf = ({ cells: [first, ...rest] }: TableRow): string[] => [first.replace(/^#\s*/, ''), ...rest];

/** Between spaces, a unit in round brackets belongs to the name before it. */
const withUnitsJoined = (headings: string[]): string[] =>
  headings
    .join('\t')
    .replace(/\t(\([^)]*\))/g, (_, unit: string) => ` ${unit.replaceAll('\t', ' ')}`)
    .split('\t');

export function readTable(text: string): DataTable {
  for (const delimiter of DELIMITERS) {
    const { rows, unclosed } = split(text, delimiter);
    const header = findHeader(rows);
    if (header < 0) continue;
    if (unclosed) throw new InputError(`Row ${unclosed}: a quotation mark is not closed.`);
    const headings = delimiter === ' ' ? withUnitsJoined(headingsOf(rows[header])) : headingsOf(rows[header]);
    const body = rows.slice(header + 1).filter((row) => !isComment(row));
    // A row of units may stand under the names.
    if (!hasNumber(body[0])) body.shift();
    // R writes each row's name in quotation marks, under no heading.
    if (
      delimiter !== ',' &&
      ROW_NAME.test(text) &&
      body.every(({ cells }) => cells.length === headings.length + 1)
    )
      headings.unshift('');
    for (const { number, cells } of body) {
      const width = cells.findLastIndex(Boolean) + 1;
      if (width <= headings.length && (delimiter !== ' ' || width === headings.length)) continue;
      const hint = delimiter === ',' ? ' A number with a comma in it needs quotation marks.' : '';
      throw new InputError(`Row ${number} has ${width} cells, and the header has ${headings.length}.${hint}`);
    }
    return { headings, rows: body };
  }
  throw new InputError(
    'There is no table here. It needs a row of names, such as "t,x,y", and under it rows of numbers.',
  );
}

function split(text: string, delimiter: string): { rows: TableRow[]; unclosed?: number } {
  const lines = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const { data, errors } = Papa.parse<string[]>(
    delimiter === ' '
      ? lines
          .replace(/[ \t]+/g, ' ')
          .replace(/^ | $/gm, '')
          .replace(/^# /gm, '#\t')
      : lines,
    { delimiter, newline: '\n' },
  );
  const rows = data.map((cells, index) => ({
    number: index + 1,
    cells: cells.map((cell) => cell.replace(/\s+/g, ' ').trim()),
  }));
  const unclosed = errors.find(({ type }) => type === 'Quotes');
  return {
    rows: rows.filter(({ cells }) => cells.some(Boolean)),
    unclosed: unclosed && (unclosed.row ?? 0) + 1,
  };
}

/** The row of names above the numbers. One that names the time goes before a title, or a row of units. */
function findHeader(rows: TableRow[]): number {
  const above = (index: number, gap: number): boolean => {
    const names = rows[index].cells.filter(Boolean);
    if (names.length < 2 || names.some(isNumeral)) return false;
    const next = rows.slice(index + 1, index + 20).filter((row) => !isComment(row));
    return hasNumber(next.at(gap)) && next[gap].cells.length > 1;
  };
  const namesTime = (row?: TableRow): boolean => !!row && headingsOf(row).some(isTimeHeading);
  const timed = rows.findIndex(
    (row, index) => namesTime(row) && !namesTime(rows[index + 1]) && (above(index, 0) || above(index, 1)),
  );
  return timed >= 0 ? timed : rows.findIndex((row, index) => !isComment(row) && above(index, 0));
}
