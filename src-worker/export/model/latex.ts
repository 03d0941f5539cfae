/** A written model as a LaTeX article. */
import { nameAt, numberAt } from '../../language/build.js';
import { childrenOf, type Expression } from '../../language/syntax.js';
import { expressionTex } from '../../language/tex-expression.js';
import { GREEK_LETTERS, namerOf } from '../../language/tex-names.js';
import { typesetEvent } from '../../language/tex.js';
import type { Definition, WrittenModel } from '../../reduce/written/types.js';
import { latexText } from '../latex.js';

/** About as many letters as fit right of an equals sign, and what stands between two names. */
const [LINE_WIDTH, GAP] = [56, 2];
/** Shrinks a term that is wider than a line. */
const FIT = String.raw`\newcommand{\fit}[1]{\resizebox{\ifdim\width>0.75\linewidth 0.75\linewidth\else\width\fi}{!}{$\displaystyle #1$}}`;

function widthOf(value: Expression): number {
  if (value.kind === 'binary') {
    const sides = [value.left, value.right].map(widthOf);
    return value.operator === '/' ? Math.max(...sides) : sides[0] + sides[1];
  }
  return childrenOf(value).reduce(
    (width, child) => width + widthOf(child),
    GAP + ('name' in value ? value.name.length : 1),
  );
}

/** pdflatex takes no Greek letters as they are typed, and no other alphabet at all. */
const inAscii = (tex: string): string =>
  tex.replace(/[^\0-ɏ–—‘-”]/gu, (letter) => {
    const small = GREEK_LETTERS[letter.charCodeAt(0) - 0x3b1];
    const known = latexText(letter);
    if (small || known !== letter) return `\\ensuremath{${known.replaceAll('$', '')}}`;
    return letter === '…' ? '\\dots{}' : `{[U+${letter.codePointAt(0)?.toString(16).toUpperCase()}]}`;
  });

export function latexOf(model: WrittenModel): string {
  const { parameters, constants, variables, constraints, quantities, events } = model;
  const nameTex = namerOf(
    [parameters, constants, variables, constraints, quantities].flat().map(({ name }) => name),
  );
  const notation = { functions: new Set<string>(), nameTex, maxNodes: Infinity };
  const tex = (value: Expression): string => expressionTex(value, notation);

  const fitted = (text: string, width: number): string => (width > LINE_WIDTH ? `\\fit{{}${text}}` : text);

  /** A long sum goes on over several lines. */
  function row(left: string, value: Expression): string {
    const terms: { text: string; width: number }[] = [];
    let rest = value;
    for (; rest.kind === 'binary' && (rest.operator === '+' || rest.operator === '-'); rest = rest.left)
      terms.unshift({ text: tex({ ...rest, left: numberAt(0) }).slice(1), width: widthOf(rest.right) });
    let [text, width] = [`${left} &= ${fitted(tex(rest), widthOf(rest))}`, widthOf(rest)];
    for (const term of terms) {
      const breaks = width + term.width > LINE_WIDTH;
      text += (breaks ? ' \\\\\n  &\\quad{}' : '') + fitted(term.text, term.width);
      width = (breaks ? 0 : width) + term.width;
    }
    return text;
  }
  const defined = ({ name, value }: Definition): string => row(nameTex(name), value);
  const display = (lead: string, rows: string[]): string[] =>
    rows.length > 0
      ? [lead, '\\begin{align*}', rows.map((own) => `  ${own}`).join(' \\\\\n'), '\\end{align*}']
      : [];
  const listed = (lead: string, items: string[]): string[] =>
    items.length > 0
      ? [
          '',
          '\\begin{flushleft}',
          `${lead} ${items.map((item) => `$${item}$`).join(',\n')}.`,
          '\\end{flushleft}',
        ]
      : [];

  const [title, ...paragraphs] = model.header;
  const lines = [
    '\\documentclass{article}',
    '\\usepackage[T1]{fontenc}',
    '\\usepackage[margin=25mm]{geometry}',
    '\\usepackage{amsmath,graphicx}',
    FIT,
    '\\allowdisplaybreaks',
    '\\setlength{\\parindent}{0pt}',
    '\\setlength{\\parskip}{1ex}',
    '\\begin{document}',
    `\\section*{${latexText(title)}}`,
    ...paragraphs.flatMap((paragraph) => [latexText(paragraph), '']),
    ...display(
      'The slow variables follow',
      variables.map(({ name, rate }) => row(`\\frac{d ${nameTex(name)}}{dt}`, rate)),
    ),
    ...display('with the constants', constants.map(defined)),
    ...display('The eliminated variables are given by', [
      ...quantities.filter(({ isNew }) => isNew).map(defined),
      ...constraints.map(({ name, residual }) => `${row('0', residual)} \\quad\\text{for } ${nameTex(name)}`),
    ]),
    ...display('The other quantities are', quantities.filter(({ isNew }) => !isNew).map(defined)),
    ...listed(
      'Events:',
      events
        .map((event) =>
          typesetEvent(
            {
              ...event,
              assignments: event.assignments.map(({ name, value }) => ({ target: nameAt(name), value })),
            },
            notation,
          ),
        )
        .map(({ left, right }) => `${left}\\ ${right}`),
    ),
    ...listed(
      'Initial values:',
      variables.map(({ name, initial }) => `${nameTex(name)}(${tex(model.time.from)}) = ${tex(initial)}`),
    ),
    ...listed(
      'Parameters:',
      parameters.map(({ name, value }) => `${nameTex(name)} = ${tex(value)}`),
    ),
    '\\end{document}',
    '',
  ];
  return inAscii(lines.join('\n'));
}
