import { MODEL_LIMITS } from '../base/limits.js';
import { LINE_END, failIn, type Fail } from './model-error.js';
import type { SourcePlace } from './syntax.js';

export interface Token extends SourcePlace {
  kind: 'number' | 'name' | 'symbol';
  text: string;
}

export const KEYWORDS = ['param', 'index', 'fast', 'time'] as const;
/** These begin an event where the statement has a colon, and are names elsewhere. */
export const EVENT_KEYWORDS = ['when', 'at', 'every'] as const;

const BLANK = /[\s\u200b\u2060\u00ad]+/uy;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+−–]?\d+)?/y;
const NAME = /[\p{L}_][\p{L}\p{M}\d_₀-₉]*/uy;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
const SYMBOL = /<->|->|[→⟶⇌↔⇄$]|\*\*|\.{2,3}|…|[<>=!]=|&&|\|\||[-+*/^()[\],:;='<>!&|−–‐‑′’‘´·⋅∙×∗÷⁄∕≤≥≠]/y;

/** Other spellings of the symbols, most of them as typeset text has them. */
export const SPELLINGS = new Map(
  Object.entries({
    '-': ['−', '–', '‐', '‑'],
    "'": ['′', '’', '‘', '´'],
    '*': ['·', '⋅', '∙', '×', '∗'],
    '/': ['÷', '⁄', '∕'],
    '->': ['→', '⟶'],
    '<->': ['⇌', '↔', '⇄'],
    '^': ['**'],
    '..': ['...', '…'],
    '<=': ['≤'],
    '>=': ['≥'],
    '!=': ['≠'],
    '&': ['&&'],
    '|': ['||'],
  }).flatMap(([plain, others]) => others.map((other) => [other, plain] as const)),
);

function scanLine(source: string, line: number, fail: Fail): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = position;
    return pattern.exec(source)?.[0];
  };
  const push = (kind: Token['kind'], text: string, found: string): void => {
    const token = { kind, text, line, column: position + 1, length: found.length };
    if (found.length > MODEL_LIMITS.nameLength)
      fail(`A ${kind} may have at most ${MODEL_LIMITS.nameLength} characters.`, token);
    tokens.push(token);
  };
  while (position < source.length && source[position] !== '#') {
    let found: string | undefined;
    if ((found = match(NUMBER))) push('number', found.replace(/[−–]/, '-'), found);
    else if ((found = match(NAME))) push('name', found.normalize('NFKC'), found);
    else if ((found = match(SYMBOL))) push('symbol', SPELLINGS.get(found) ?? found, found);
    else if ((found = match(SUPERSCRIPT))) {
      push('symbol', '^', found);
      push('number', found.normalize('NFKC').replace('−', '-'), found);
    } else if (!(found = match(BLANK))) {
      const character = String.fromCodePoint(source.codePointAt(position) ?? 0);
      const hint = '%"'.includes(character) ? ' A comment starts with #.' : '';
      const at = { line, column: position + 1, length: character.length };
      fail(`The character ${JSON.stringify(character)} has no meaning in a model.${hint}`, at);
    }
    position += found.length;
  }
  return tokens;
}

export const eventKeywordOf = ({ text }: Token): (typeof EVENT_KEYWORDS)[number] | undefined =>
  EVENT_KEYWORDS.find((keyword) => keyword === text.toLowerCase());

export const isArrow = ({ text }: Token): boolean => text === '->' || text === '<->';

export const isConstraint = ([first, second]: Token[]): boolean =>
  first.kind === 'number' && Number(first.text) === 0 && second?.text === '=';

const isOperator = (token: Token): boolean => token.kind === 'symbol' && !")]';".includes(token.text);

/** A line carries on the one above when an operator or a bracket joins them and it declares nothing itself. */
function continues(previous: Token[], line: Token[]): boolean {
  const last = previous[previous.length - 1];
  if (last.text === ',' && previous[0].text.toLowerCase() === 'param') {
    return line[0].kind === 'name' && line[1]?.text === '=';
  }
  if (line.some(isArrow)) return false;
  if (last.text === 'at' && previous.some(isArrow)) return true;
  if (eventKeywordOf(previous[0])) {
    const has = (text: string): boolean => previous.some((token) => token.text === text);
    if (has(':') ? last.text === ',' || last.text === ':' : !has('=') && isOperator(last)) return true;
  }
  const isKeywordLine = ['fast', 'in'].includes(line[0].text.toLowerCase()) && line[1]?.kind === 'name';
  if (isKeywordLine || line.some((token) => token.text === '=' || token.text === '..')) return false;
  return isOperator(last) || line[0].kind === 'symbol' || (line[0].text === 'for' && isConstraint(previous));
}

/** Splits model text into statements, each a list of tokens that is never empty. */
export function tokenize(text: string): Token[][] {
  const fail = failIn(text);
  if (text.length > MODEL_LIMITS.characters) {
    fail(`A model may have at most ${MODEL_LIMITS.characters} characters.`, {
      line: 1,
      column: 1,
      length: 1,
    });
  }
  const statements: Token[][] = [];
  let open: Token[] | undefined;
  text.split(LINE_END).forEach((source, lineIndex) => {
    const tokens = scanLine(source, lineIndex + 1, fail);
    if (tokens.length > 0 && open && !continues(open, tokens)) open = undefined;
    for (const token of tokens) {
      if (token.text === ';') open = undefined;
      else if (open) open.push(token);
      else statements.push((open = [token]));
    }
  });
  return statements;
}
