import { LINE_END } from './model-error.js';
import type { Model } from './syntax.js';
import { tokenize } from './tokens.js';

/** The model's text with these as its only fast variables. Nothing if a factor marks another, which no line can undo. */
export function writeFast({ text, equations, declarations }: Model, fast: string[]): string | undefined {
  if ([...equations].some(([name, own]) => !fast.includes(name) && own.some(({ factor }) => factor)))
    return undefined;
  const lines: (string | undefined)[] = text.split(LINE_END);
  const isFastLine = (line: number, column: number): boolean =>
    declarations.some(({ kind, at }) => kind === 'fast' && at.line === line && at.column === column);
  const old = tokenize(text).filter(([, name]) => name && isFastLine(name.line, name.column));
  for (const { line, column, length } of old.flat().reverse()) {
    const source = lines[line - 1] ?? '';
    const rest = source.slice(0, column - 1) + source.slice(column - 1 + length).trimStart();
    lines[line - 1] = /^[\s;]*$/.test(rest) ? undefined : rest;
  }
  const firstRate = tokenize(text).find((tokens) =>
    declarations.some(
      ({ kind, at }) => (kind === 'rate' || kind === 'reaction') && at.line === tokens[0].line,
    ),
  );
  lines.splice(((old.at(0) ?? firstRate)?.[0].line ?? 1) - 1, 0, `fast ${fast.join(', ')}`);
  return lines.filter((line) => line !== undefined).join('\n');
}
