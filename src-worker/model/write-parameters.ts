import { formatExactly } from '../analysis/format.js';
import { LINE_END } from './model-error.js';
import type { Model } from './model.js';
import { tokenize, type Token } from './tokens.js';

/** The last token of the value that starts at `first`. */
function endOfValue(tokens: Token[], first: number): Token {
  let [last, depth] = [first, 0];
  for (; last < tokens.length && (depth > 0 || tokens[last].text !== ','); last++) {
    if ('(['.includes(tokens[last].text)) depth++;
    else if (')]'.includes(tokens[last].text)) depth--;
  }
  return tokens[last - 1];
}

/** The model's text with these parameters' values replaced, and all else as it was typed. */
export function writeParameters({ text, parameters }: Model, values: ReadonlyMap<string, number>): string {
  const lineStarts = [0];
  for (const end of text.matchAll(new RegExp(LINE_END, 'g'))) lineStarts.push(end.index + end[0].length);
  const offsetOf = ({ line, column }: Token): number => lineStarts[line - 1] + column - 1;

  let [written, copied] = ['', 0];
  for (const tokens of tokenize(text)) {
    tokens.forEach((token, index) => {
      const [value, at] = [values.get(token.text), parameters.get(token.text)?.at];
      if (value === undefined || at?.line !== token.line || at.column !== token.column) return;
      const last = endOfValue(tokens, index + 2);
      written += text.slice(copied, offsetOf(tokens[index + 2])) + formatExactly(value);
      copied = offsetOf(last) + last.length;
    });
  }
  return written + text.slice(copied);
}
