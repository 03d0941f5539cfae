import { formatExactly } from '../base/format.js';
import { LINE_END } from './model-error.js';
import type { Model } from './syntax.js';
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

/** Where each parameter's value stands in the text, in the text's order. */
function writtenValues({
  text,
  parameters,
}: Model): { name: string; tokens: Token[]; from: number; to: number }[] {
  const lineStarts = [0];
  for (const end of text.matchAll(new RegExp(LINE_END, 'g'))) lineStarts.push(end.index + end[0].length);
  const offsetOf = ({ line, column }: Token): number => lineStarts[line - 1] + column - 1;

  return [...tokenize(text)].flatMap((statement) =>
    statement.flatMap(({ text: name, line, column }, index) => {
      const at = parameters.get(name)?.at;
      if (at?.line !== line || at.column !== column) return [];
      const tokens = valueFrom(statement, index + 2);
      const last = tokens[tokens.length - 1];
      return { name, tokens, from: offsetOf(tokens[0]), to: offsetOf(last) + last.length };
    }),
  );
}

/** The model's text with these parameters' values replaced, and all else as it was typed. */
export function writeParameters(model: Model, values: ReadonlyMap<string, number>): string {
  let [written, copied] = ['', 0];
  for (const { name, from, to } of writtenValues(model)) {
    const value = values.get(name);
    if (value === undefined) continue;
    written += model.text.slice(copied, from) + formatExactly(value);
    copied = to;
  }
  return written + model.text.slice(copied);
}

/** The values, as they were typed, of the parameters that are defined through other parts of the model. */
export function parameterFormulas(model: Model): Map<string, string> {
  const isDefined = ({ text }: Token): boolean =>
    [model.parameters, model.equations, model.functions].some((names) => names.has(text));
  return new Map(
    writtenValues(model)
      .filter(({ tokens }) => tokens.some(isDefined))
      .map(({ name, from, to }) => [name, model.text.slice(from, to)]),
  );
}
