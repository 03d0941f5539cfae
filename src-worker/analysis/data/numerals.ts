/** Numbers in a table's cells, with a decimal point or a decimal comma. */
import { InputError } from '../../base/input-error.js';

const MISSING = /^(|[-–—.?]|#?n\/?a|n\.a\.|nan|null|none|missing)$/i;
/** Its mark may be decimal, or may group thousands. */
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const PLAIN = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** Thousands are grouped by one mark, and another is decimal. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

const tidy = (cell: string): string => cell.normalize('NFKC').replaceAll('−', '-');

export const isMissing = (cell: string): boolean => MISSING.test(cell);
export const isNumeral = (cell: string): boolean => PLAIN.test(tidy(cell)) || GROUPED.test(tidy(cell));

/** The decimal mark that a cell proves, if any. */
function decimalMarkOf(cell: string): string | undefined {
  if (TWO_READINGS.test(cell)) return undefined;
  return PLAIN.test(cell) ? /[.,]/.exec(cell)?.[0] : GROUPED.exec(cell)?.[3];
}

/** Reads any of these cells. Together they tell what `1,234` means, or else it is refused. */
export function numberReader(cells: string[]): (cell: string) => number {
  const marks = new Set(cells.map((cell) => decimalMarkOf(tidy(cell))));
  return (written) => {
    const cell = tidy(written);
    const isSure = cell.includes(',') ? marks.has(',') && !marks.has('.') : !marks.has(',');
    if (TWO_READINGS.test(cell) && !isSure) {
      throw new InputError(
        `"${written}" may mean ${cell.replace(',', '.')} or ${cell.replace(/[.,]/, '')}. Save the table with decimal points, and with no mark between thousands.`,
      );
    }
    const [, whole, , , decimals = '0'] = GROUPED.exec(cell) ?? [];
    const value = PLAIN.test(cell)
      ? Number(cell.replace(',', '.'))
      : Number(`${whole?.replace(/[^\d-]/g, '')}.${decimals}`);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `"${written}" is not a number. Leave the cell blank, or write NA, if there is none.`,
    );
  };
}
