import { printExpression } from '../../language/print.js';
import type { Expression } from '../../language/syntax.js';
import type { Definition, ScalarEvent, ScalarModel } from './types.js';

const LINE_LENGTH = 78;

/** The title, then the paragraphs, as comment lines. */
export function commentLines([title, ...paragraphs]: string[]): string[] {
  const wrap = (paragraph: string): string[] =>
    paragraph.match(new RegExp(`\\S.{0,${LINE_LENGTH - 3}}(?= |$)|\\S+`, 'g')) ?? [];
  return [title, '', ...paragraphs.flatMap(wrap)].map((line) => `# ${line}`.trimEnd());
}

const equation = ({ name, value }: Definition): string => `${name} = ${printExpression(value)}`;

function eventLine({ trigger, priority, assignments }: ScalarEvent): string {
  const clause = (word: string, value?: Expression): string[] =>
    value ? [word, printExpression(value)] : [];
  const head =
    trigger.kind === 'when'
      ? [...clause('when', trigger.condition), ...clause('after', trigger.delay), ...trigger.options]
      : trigger.kind === 'at'
        ? ['at', trigger.times.map(printExpression).join(', ')]
        : [...clause('every', trigger.period), ...clause('from', trigger.from), ...clause('to', trigger.to)];
  return `${[...head, ...clause('priority', priority)].join(' ')}: ${assignments.map(equation).join(', ')}`;
}

function parameterLines(parameters: Definition[]): string[] {
  const lines: string[] = [];
  for (const text of parameters.map(equation)) {
    if (lines.length > 0 && lines[lines.length - 1].length + text.length + 2 <= LINE_LENGTH)
      lines[lines.length - 1] += `, ${text}`;
    else lines.push(`param ${text}`);
  }
  return lines;
}

/** In the model language. */
export function modelText(model: ScalarModel, header: string[]): string {
  const { parameters, constants, variables, constraints, quantities, events, time } = model;
  const sections: [title: string, lines: string[]][] = [
    ['', commentLines(header)],
    ['', parameterLines(parameters)],
    ['Constants of the reduction', constants.map((own) => `param ${equation(own)}`)],
    ['Slow variables', variables.map(({ name, rate }) => equation({ name: `${name}'`, value: rate }))],
    [
      'Eliminated variables',
      [
        ...quantities.filter(({ isNew }) => isNew).map(equation),
        ...constraints.map(({ name, residual }) => `0 = ${printExpression(residual)} for ${name}`),
      ],
    ],
    ['Other quantities', quantities.filter(({ isNew }) => !isNew).map(equation)],
    ['', events.map(eventLine)],
    [
      '',
      [
        ...variables.map(({ name, initial }) => equation({ name: `${name}(0)`, value: initial })),
        ...constraints.map(({ name, guess }) => `${name}(0) = ${printExpression(guess)}  # a first guess`),
        `time ${printExpression(time.from)}..${printExpression(time.to)}${time.samples ? ` samples ${time.samples}` : ''}`,
      ],
    ],
  ];
  const filled = sections.filter(([, lines]) => lines.length > 0);
  return `${filled.map(([title, lines]) => [...(title ? [`# ${title}`] : []), ...lines].join('\n')).join('\n\n')}\n`;
}
