import { printExpression, printNumber } from '../../language/print.js';
import type { XppEquation } from './equations.js';
import type { TimeSpan } from './time-span.js';

const LIST_WIDTH = 80;

/** A line of model text, with the line of the file that it comes from. */
export interface WrittenLine {
  text: string;
  line: number;
}

/** The equations of one line of the file. Its comment stays beside the first. */
export interface Paragraph {
  line: number;
  equations: XppEquation[];
  events?: string[];
  comment?: string;
}

export function writeLines(paragraphs: Paragraph[], { start, end, line }: TimeSpan): WrittenLine[] {
  const lines = [
    ...paragraphs.flatMap((paragraph) =>
      writeParagraph(paragraph).map((text) => ({ text, line: paragraph.line })),
    ),
    { text: '', line },
    { text: `time ${printNumber(start)}..${printNumber(end)}`, line },
  ];
  return lines.filter(({ text }, index) => text !== '' || lines[index - 1]?.text);
}

function writeParagraph({ equations, events = [], comment }: Paragraph): string[] {
  if (equations.length + events.length === 0 && comment === undefined) return [''];
  const rows = [...events];
  for (const equation of equations) {
    const isParameter = equation.role === 'parameter' || equation.role === 'derived';
    const text = `${headOf(equation)} = ${printExpression(equation.value)}${equation.role === 'constraint' ? ` for ${equation.name}` : ''}`;
    const last = rows.length - 1;
    if (last >= 0 && rows[last].length + text.length < LIST_WIDTH)
      rows[last] += `${isParameter ? ',' : ';'} ${text}`;
    else rows.push(isParameter ? `param ${text}` : text);
  }
  if (comment !== undefined) rows[0] = `${rows.length > 0 ? `${rows[0]}  ` : ''}#${comment.trimEnd()}`;
  return rows;
}

function headOf({ role, name, argumentNames }: XppEquation): string {
  if (argumentNames) return `${name}(${argumentNames.join(', ')})`;
  if (role === 'constraint') return '0';
  return role === 'rate' ? `${name}'` : role === 'initial' ? `${name}(0)` : name;
}
