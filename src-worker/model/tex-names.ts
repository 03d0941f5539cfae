/** Names and numbers as TeX. A name holds only letters, digits and `_`, so it can never become a command. */

const GREEK = new Map([
  ...`alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`
    .split(/\s+/)
    .map((name): [string, string] => [name, `\\${name}`]),
  ['eps', '\\varepsilon'],
  ['epsilon', '\\varepsilon'],
]);

const LONGEST_NAME = 40;

function wordTex(word: string, font: 'mathit' | 'mathrm'): string {
  const greek = GREEK.get(word);
  if (greek) return `{${greek}}`;
  if (/^([a-zA-Zα-ω]|\d+)$/.test(word)) return word;
  const shown = [...word].slice(0, LONGEST_NAME).join('');
  const text = shown.replaceAll('_', '\\_') + (shown === word ? '' : '…');
  return /^\w+$/.test(word) ? `\\${font}{${text}}` : `\\textit{${text}}`;
}

/** `x1` as x₁, `k_on` with its subscript, `alpha` as α. A family's subscripts follow the name's own. */
export function nameTex(name: string, subscripts: string[] = []): string {
  const [, stem = name, suffix] = /^([^_]+)_(.+)$/.exec(name) ?? /^([^\d_]+)(\d+)$/.exec(name) ?? [];
  const lowered = suffix ? [wordTex(suffix, 'mathrm'), ...subscripts] : subscripts;
  return wordTex(stem, 'mathit') + (lowered.length > 0 ? `_{${lowered.join(',')}}` : '');
}

/** With every digit that the value has. */
export function numberTex(value: number): string {
  if (value === 0 || (value >= 1e-3 && value < 1e6)) return String(value);
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits === '1' ? '' : `${digits} \\times `}10^{${Number(exponent)}}`;
}
