import { GREEK_LETTERS, namerOf } from '../language/tex-names.js';
import { printable } from './safe-text.js';
import type { Table } from './types.js';

const GREEK_CAPITALS = {
  Γ: 'Gamma',
  Δ: 'Delta',
  Θ: 'Theta',
  Λ: 'Lambda',
  Ξ: 'Xi',
  Π: 'Pi',
  Σ: 'Sigma',
  Υ: 'Upsilon',
  Φ: 'Phi',
  Ψ: 'Psi',
  Ω: 'Omega',
};

const REPLACEMENTS = new Map<string, string>([
  ...[...'#$%&_{}'].map((character) => [character, `\\${character}`] as const),
  ...[...'<>|'].map((character) => [character, `$${character}$`] as const),
  // After a row's end, these would be read as its options.
  ...[...'[]*'].map((character) => [character, `{${character}}`] as const),
  ...GREEK_LETTERS.map(
    (name, i) => [String.fromCodePoint(0x3b1 + i), name === 'o' ? name : `$\\${name}$`] as const,
  ),
  ...Object.entries(GREEK_CAPITALS).map(([letter, name]) => [letter, `$\\${name}$`] as const),
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['µ', '$\\mu$'],
  ['–', '--'],
]);

const SCRIPTS_OR_CHARACTER = /([₀-₉]+)([⁰¹²³⁴-⁹]*)|[^]/gu;

/** Text that LaTeX prints as it stands. */
export function latexText(text: string): string {
  return printable(text)
    .replace(/\s+/g, ' ')
    .replace(SCRIPTS_OR_CHARACTER, (whole, below?: string, above?: string) =>
      below ? `$_{${below}}${above && `^{${above}}`}$`.normalize('NFKC') : (REPLACEMENTS.get(whole) ?? whole),
    );
}

/** A number is set as mathematics, with its power of ten. */
function latexCell(cell: string): string {
  if (/^~\d/.test(cell)) return `$\\sim$${latexText(cell.slice(1))}`;
  const [isNumber, bound = '', digits, exponent] = /^(< )?(-?\d[\d.,]*)(?:e(-?\d+))?$/.exec(cell) ?? [];
  if (!isNumber) return latexText(cell);
  return `$${bound && '{<}\\,'}${digits.replaceAll(',', '{,}')}${exponent ? `\\times10^{${exponent}}` : ''}$`;
}

/** An article's text width, and the widths of type and of the gap between columns at `\small`, in points. */
const [PAGE_WIDTH, CHARACTER_WIDTH, COLUMN_GAP] = [345, 4.6, 8];
/** A `tabular` cannot break, and more rows than this would not fit on a page. */
const MAX_ROWS = 40;

/** A power of ten takes about two characters more than its `e`. */
const widthOf = (cell: string): number => CHARACTER_WIDTH * (cell.length + (/\de-?\d/.test(cell) ? 2.5 : 0));

function chunks<Item>(items: Item[], count: number): Item[][] {
  const size = Math.ceil(items.length / count);
  return Array.from({ length: Math.ceil(items.length / size) || 1 }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** The indices of the columns of each part: one part if that fits the page, or else two that repeat the keys. */
function partsOf({ columns, rows }: Table): number[][] {
  const all = columns.map((_, i) => i);
  const width = columns
    .map(({ title }, i) => rows.reduce((widest, row) => Math.max(widest, widthOf(row[i])), widthOf(title)))
    .reduce((sum, own) => sum + own + COLUMN_GAP, 0);
  if (width <= PAGE_WIDTH) return [all];
  const keys = all.filter((i) => columns[i].isKey);
  const others = all.filter((i) => !columns[i].isKey);
  return chunks(others, 2).map((part) => [...keys, ...part]);
}

/** Tabulars with the rules of the booktabs package. One that is still wider than the text is scaled to it. */
export function tableLatex(table: Table): string {
  const { columns, rows } = table;
  const nameTex = namerOf(columns.filter(({ isParameter }) => isParameter).map(({ title }) => title));
  // pdfLaTeX reads no other letters in mathematics.
  const titles = columns.map(({ title, isParameter }) =>
    isParameter && /^\w{1,40}$/.test(title) ? `$${nameTex(title)}$` : latexText(title),
  );
  const tabular = (part: number[], page: string[][]): string => {
    const line = (cells: string[]): string => `  ${part.map((i) => cells[i]).join(' & ')} \\\\`;
    return [
      String.raw`\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%`,
      `\\begin{tabular}{${part.map((i) => (columns[i].isNumeric ? 'r' : 'l')).join('')}}`,
      '  \\toprule',
      line(titles),
      '  \\midrule',
      ...page.map((row) => line(row.map(latexCell))),
      '  \\bottomrule',
      '\\end{tabular}}\\par',
    ].join('\n');
  };
  const pages = chunks(rows, Math.ceil(rows.length / MAX_ROWS));
  return [
    '% Needs \\usepackage{booktabs,graphicx}',
    String.raw`\begingroup\centering\small\setlength{\tabcolsep}{${COLUMN_GAP / 2}pt}`,
    partsOf(table)
      .flatMap((part) => pages.map((page) => tabular(part, page)))
      .join('\n\\medskip\n'),
    '\\endgroup\n',
  ].join('\n');
}
