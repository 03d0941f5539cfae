import { printable } from './printable.js';
import type { Table } from './types.js';

// Small letters in the order of Unicode, from α. The omicron has no command.
const GREEK =
  `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau
  upsilon varphi chi psi omega`.split(/\s+/);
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
  ...GREEK.map((name, i) => [String.fromCodePoint(0x3b1 + i), name === 'o' ? name : `$\\${name}$`] as const),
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
  const [isNumber, bound = '', digits, exponent] = /^(< )?(-?\d[\d.,]*)(?:e(-?\d+))?$/.exec(cell) ?? [];
  if (!isNumber) return latexText(cell);
  return `$${bound && '{<}\\,'}${digits.replaceAll(',', '{,}')}${exponent ? `\\times10^{${exponent}}` : ''}$`;
}

/** A `tabular` with the rules of the booktabs package. */
export function tableLatex({ columns, rows }: Table): string {
  const line = (cells: string[]): string => `  ${cells.join(' & ')} \\\\`;
  return [
    '% Needs \\usepackage{booktabs}',
    `\\begin{tabular}{${columns.map(({ isNumeric }) => (isNumeric ? 'r' : 'l')).join('')}}`,
    '  \\toprule',
    line(columns.map(({ title }) => latexText(title))),
    '  \\midrule',
    ...rows.map((row) => line(row.map(latexCell))),
    '  \\bottomrule',
    '\\end{tabular}\n',
  ].join('\n');
}
