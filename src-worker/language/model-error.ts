import { closest, distance } from 'fastest-levenshtein';
import { InputError } from '../base/input-error.js';
import type { SourcePlace } from './syntax.js';

const EXCERPT_REACH = 60;
export const LINE_END = /\r\n|[\n\r\u2028\u2029\u0085]/;

/** A mistake in a model's text. Its message quotes the line and points at the place. */
export class ModelError extends InputError implements SourcePlace {
  override name = 'ModelError';
  readonly line: number;
  readonly column: number;
  readonly length: number;

  constructor(
    readonly reason: string,
    at: SourcePlace,
    text: string,
  ) {
    super(`Line ${at.line}, column ${at.column}: ${reason}\n${excerpt(text, at)}`);
    this.line = at.line;
    this.column = at.column;
    this.length = at.length;
  }
}

export type Fail = (reason: string, at: SourcePlace) => never;

export function failIn(text: string): Fail {
  return (reason, at) => {
    throw new ModelError(reason, at, text);
  };
}

function excerpt(text: string, at: SourcePlace): string {
  const line = (text.split(LINE_END, at.line)[at.line - 1] ?? '').replace(/\p{Cc}/gu, ' ');
  const start = Math.max(0, at.column - 1 - EXCERPT_REACH);
  const shown = line.slice(start, at.column + EXCERPT_REACH);
  const marks = '^'.repeat(Math.max(1, Math.min(at.length, EXCERPT_REACH)));
  return `  ${shown}\n  ${' '.repeat(at.column - 1 - start)}${marks}`;
}

/** A sentence that offers the nearest known name, or nothing when none is near. */
export function suggest(name: string, known: Iterable<string>): string {
  const candidates = [...known];
  if (candidates.length === 0) return '';
  const sameLetters = candidates.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  const sorted = (word: string): string => [...word].sort().join('');
  const best = sameLetters ?? candidates.find((other) => sorted(other) === sorted(name));
  if (best !== undefined) return ` Did you mean "${best}"?`;
  const nearest = closest(name, candidates);
  const edits = distance(name, nearest);
  const isNear = edits <= Math.max(1, name.length / 2.5) && edits < Math.max(name.length, nearest.length);
  return isNear ? ` Did you mean "${nearest}"?` : '';
}
