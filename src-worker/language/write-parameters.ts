import { formatExactly } from '../base/format.js';
import { LINE_END } from './model-error.js';
import type { Model, SourcePlace } from './syntax.js';
import { tokenize, type Token } from './tokens.js';

/** The tokens of the value that starts at `first`. */
function valueFrom(tokens: Token[], first: number): Token[] {
  let [last, depth] = [first, 0];
  for (; last < tokens.length && (depth > 0 || tokens[last].text !== ','); last++) {
    if ('(['.includes(tokens[last].text)) depth++;
    else if (')]'.includes(tokens[last].text)) depth--;
  }
  return tokens.slice(first, last);
}

interface WrittenValue {
  name: string;
  /** The tokens between the name and the equals sign. */
  head: Token[];
  tokens: Token[];
  from: number;
  to: number;
}

/** Where the values of these definitions stand in the text, in the text's order. */
function writtenValues(text: string, definitions: { at: SourcePlace }[]): WrittenValue[] {
  const lineStarts = [0];
  for (const end of text.matchAll(new RegExp(LINE_END, 'g'))) lineStarts.push(end.index + end[0].length);
  const offsetOf = ({ line, column }: SourcePlace): number => lineStarts[line - 1] + column - 1;
  const starts = new Set(definitions.map(({ at }) => offsetOf(at)));

  return [...tokenize(text)].flatMap((statement) =>
    statement.flatMap((token, index) => {
      if (!starts.has(offsetOf(token))) return [];
      const equals = statement.findIndex((other, position) => position > index && other.text === '=');
      const tokens = valueFrom(statement, equals + 1);
      const last = tokens[tokens.length - 1];
      const head = statement.slice(index + 1, equals);
      return { name: token.text, head, tokens, from: offsetOf(tokens[0]), to: offsetOf(last) + last.length };
    }),
  );
}

function replaceValues(text: string, places: WrittenValue[], values: ReadonlyMap<string, number>): string {
  let [written, copied] = ['', 0];
  for (const { name, from, to } of places) {
    const value = values.get(name);
    if (value === undefined) continue;
    written += text.slice(copied, from) + formatExactly(value);
    copied = to;
  }
  return written + text.slice(copied);
}

/** The model's text with these parameters' values replaced, and all else as it was typed. */
export function writeParameters({ text, parameters }: Model, values: ReadonlyMap<string, number>): string {
  return replaceValues(text, writtenValues(text, [...parameters.values()]), values);
}

/** The value of a subscript such as `N - 1`; none if it is a running index. */
type SubscriptValue = (text: string) => number | undefined;

function writtenInitials({ text, initials }: Model, evaluate: SubscriptValue): WrittenValue[] {
  return writtenValues(text, [...initials.values()].flat()).map((written) => {
    const subscripts: (number | undefined)[] = [];
    // Without the brackets, and the (0) that follows them.
    for (let rest = written.head.slice(1, -4); rest.length > 0;) {
      const own = valueFrom(rest, 0);
      subscripts.push(evaluate(own.map((token) => token.text).join(' ')));
      rest = rest.slice(own.length + 1);
    }
    return subscripts.length > 0 ? { ...written, name: `${written.name}[${subscripts.join()}]` } : written;
  });
}

/** The text with these initial values. A variable or member that has no line of its own gains one. */
export function writeInitials(
  model: Model,
  values: ReadonlyMap<string, number>,
  evaluate: SubscriptValue,
): string {
  const places = writtenInitials(model, evaluate);
  const added = [...values]
    .filter(([name]) => !places.some((place) => place.name === name))
    .map(([name, value]) => `${name}(0) = ${formatExactly(value)}\n`);
  const text = replaceValues(model.text, places, values);
  return text + (added.length > 0 && !text.endsWith('\n') ? '\n' : '') + added.join('');
}

/** All that the text says of the start of a variable or family, as it was typed. */
export function initialFormulas({ text, initials }: Model, name: string): string[] {
  return writtenValues(text, initials.get(name) ?? []).map(({ from, to }) => text.slice(from, to));
}

/** The values, as they were typed, of the parameters that are defined through other parts of the model. */
export function parameterFormulas(model: Model): Map<string, string> {
  const isDefined = ({ text }: Token): boolean =>
    [model.parameters, model.equations, model.functions].some((names) => names.has(text));
  return new Map(
    writtenValues(model.text, [...model.parameters.values()])
      .filter(({ tokens }) => tokens.some(isDefined))
      .map(({ name, from, to }) => [name, model.text.slice(from, to)]),
  );
}
