import { InputError } from '../../base/input-error.js';
import { lowerProblem } from '../../system/lower.js';
import { ModelError } from '../../language/model-error.js';
import { parseModel } from '../../language/model.js';
import type { ImportedModel } from '../types.js';
import { expandArrays } from './arrays.js';
import { noteForwardUses, translate, type XppEquation } from './equations.js';
import { FormulaReader } from './formula.js';
import { Globals } from './globals.js';
import { noteTabsInOptions, readLines, splitLines } from './lines.js';
import { XppNames } from './names.js';
import { Remarks } from './remarks.js';
import { readStatement } from './statements.js';
import { readTimeSpan } from './time-span.js';
import { writeLines, type Paragraph, type WrittenLine } from './write.js';
import { guardZeroDivisors } from './zero-divisors.js';

/** Reads an XPPAUT `.ode` file. Throws an `InputError` that names a line of that file. */
export function importXpp(file: string): ImportedModel {
  const source = splitLines(file);
  const remarks = new Remarks(source);
  noteTabsInOptions(file, remarks);
  const lines = expandArrays(readLines(source, remarks), remarks);
  const statements = lines.map((line) => readStatement(line, remarks));
  const span = readTimeSpan(lines, remarks);
  const definitions = statements.flatMap((statement) => statement.definitions);
  const names = new XppNames(definitions, remarks);
  const reader = new FormulaReader(names, remarks);
  const { equations, zeros } = translate(definitions, reader, names, span.start, remarks);
  if (!definitions.some(({ role }) => role === 'rate')) {
    throw new InputError(`The file has no differential equation, such as x'=-x.`);
  }

  const all = [...equations.values(), ...zeros];
  const globals = new Globals(
    statements.flatMap(({ global }) => global ?? []),
    all,
    span.start,
    reader,
    names,
    remarks,
  );
  const paragraphs = statements.flatMap(({ definitions: own, global, ...rest }): Paragraph[] => {
    if (global) return [{ ...rest, equations: [], events: globals.texts.get(global) }];
    const kept = own.flatMap((definition) => equations.get(definition) ?? []);
    return own.length > 0 && kept.length === 0 && !rest.comment ? [] : [{ ...rest, equations: kept }];
  });
  const append = (added: XppEquation[]): void => {
    paragraphs.push({ line: span.line, equations: [] });
    for (const equation of added) paragraphs.push({ line: equation.line, equations: [equation] });
  };
  append(zeros);
  const { order } = inTermsOfFile(writeLines(paragraphs, span), remarks, parseModel);
  noteForwardUses(all, order, remarks);
  append(guardZeroDivisors(all, order, span.start, names, remarks));
  globals.releaseDerivedParameters();

  const notes = remarks.notes();
  const heading = [
    `# Imported from XPPAUT.${notes.length > 0 ? ' Notes on the original file:' : ''}`,
    ...notes.map((note) => `# - ${note}`),
    '',
  ];
  const written = [...heading.map((text) => ({ text, line: 1 })), ...writeLines(paragraphs, span)];
  return inTermsOfFile(written, remarks, (text) => {
    lowerProblem({ model: text });
    return { text, notes };
  });
}

/** Checks the written text, and moves any complaint to the line of the file that it comes from. */
function inTermsOfFile<T>(lines: WrittenLine[], remarks: Remarks, check: (text: string) => T): T {
  try {
    return check(lines.map(({ text }) => `${text}\n`).join(''));
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return remarks.refuse(error.reason, lines[error.line - 1].line);
  }
}
