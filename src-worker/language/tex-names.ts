/** Names and numbers as TeX. A name holds only letters, digits and `_`, so it can never become a command. */

const GREEK = new Map([
  ...`alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`
    .split(/\s+/)
    .map((name): [string, string] => [name, `\\${name}`]),
  ['eps', '\\varepsilon'],
  ['epsilon', '\\varepsilon'],
]);

/** The commands of the small letters in the order of Unicode, from α. The omicron has none. */
export const GREEK_LETTERS =
  `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau
  upsilon varphi chi psi omega`.split(/\s+/);

const MAX_NAME_LENGTH = 40;

function verbatimTex(word: string, font: 'mathit' | 'mathrm'): string {
  const shown = [...word].slice(0, MAX_NAME_LENGTH).join('');
  const text = shown.replaceAll('_', '\\_') + (shown === word ? '' : '…');
  return /^\w+$/.test(word) ? `\\${font}{${text}}` : `\\textit{${text}}`;
}

function wordTex(word: string, font: 'mathit' | 'mathrm'): string {
  const greek = GREEK.get(word);
  if (greek) return `{${greek}}`;
  return /^([a-zA-Zα-ω]|\d+)$/.test(word) ? word : verbatimTex(word, font);
}

const lowered = (subscripts: string[]): string => (subscripts.length > 0 ? `_{${subscripts.join(',')}}` : '');

function partsOf(name: string): [stem: string, suffix?: string] {
  const [, stem = name, suffix] = /^([^_]+)_(.+)$/.exec(name) ?? /^([^\d_]+)(\d+)$/.exec(name) ?? [];
  return [stem, suffix];
}

/** `x1` as x₁, `k_on` with its subscript, `alpha` as α. A family's subscripts follow the name's own. */
export function nameTex(name: string, subscripts: string[] = []): string {
  const [stem, suffix] = partsOf(name);
  return wordTex(stem, 'mathit') + lowered(suffix ? [wordTex(suffix, 'mathrm'), ...subscripts] : subscripts);
}

export type Namer = typeof nameTex;

/** Sets names as `nameTex` does, but as typed where two would look alike: `k1` and `k_1`, or `x1` and `x[1]`. */
export function namerOf(names: string[], families: string[] = []): Namer {
  const lookOf = (name: string): string =>
    nameTex(name).replace(/[α-ω]/g, (letter) => `{\\${GREEK_LETTERS[letter.charCodeAt(0) - 0x3b1]}}`);
  const counts = new Map<string, number>();
  for (const look of [...new Set(names)].map(lookOf)) counts.set(look, (counts.get(look) ?? 0) + 1);
  return (name, subscripts = []) => {
    const [stem, suffix] = partsOf(name);
    const isAmbiguous = (counts.get(lookOf(name)) ?? 0) > 1 || (suffix && families.includes(stem));
    return isAmbiguous ? verbatimTex(name, 'mathit') + lowered(subscripts) : nameTex(name, subscripts);
  };
}

/** With every digit that the value has. */
export function numberTex(value: number): string {
  if (value === 0 || (value >= 1e-3 && value < 1e6)) return String(value);
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits === '1' ? '' : `${digits} \\times `}10^{${Number(exponent)}}`;
}
