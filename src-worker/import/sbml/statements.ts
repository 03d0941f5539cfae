import { InputError } from '../../base/input-error.js';
import { lowerProblem } from '../../system/lower.js';
import { ModelError } from '../../language/model-error.js';
import { printExpression } from '../../language/print.js';
import type { Expression } from '../../language/syntax.js';
import { describe, refuse, type Element } from './xml.js';

const SECTIONS = [
  'Compartments',
  'Parameters',
  'Values at the start',
  'Functions',
  'Assignment rules',
  'Reactions',
  'Reaction rates',
  'Differential equations',
  'Constraints',
  'Conserved totals',
  'Other species',
  'Events',
  'Initial state',
] as const;
/** Comments line up after statements of up to this length. */
const ALIGNED_LENGTH = 60;

export interface SbmlStatement {
  section: (typeof SECTIONS)[number];
  /** What stands left of `=`, or the whole of a statement that has no `value`. */
  head: string;
  value?: Expression;
  source: Element;
  comment?: string;
}

/** The model's text. Where it would not run, the refusal names the SBML element that is at fault. */
export function writeStatements(header: string[], statements: SbmlStatement[], footer: string): string {
  const lines = header.map((line) => `# ${line}`.trimEnd());
  const sources = new Map<number, Element>();
  for (const title of SECTIONS) {
    const members = statements.filter(({ section }) => section === title);
    if (members.length > 0) lines.push('', `# ${title}`);
    const texts = members.map(({ head, value }) => (value ? `${head} = ${printExpression(value)}` : head));
    const width = texts.reduce(
      (widest, { length }, i) =>
        members[i].comment && length <= ALIGNED_LENGTH ? Math.max(widest, length) : widest,
      0,
    );
    members.forEach(({ comment, source }, i) =>
      sources.set(lines.push(comment ? `${texts[i].padEnd(width)}  # ${comment}` : texts[i]), source),
    );
  }
  const text = [...lines, '', footer, ''].join('\n');
  try {
    lowerProblem({ model: text });
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const source = sources.get(error.line);
    if (source) refuse(source, `The ${describe(source)} cannot be imported. ${error.reason}`);
    throw new InputError(`The model cannot be imported. ${error.reason}`);
  }
  return text;
}
