import { InputError } from '../../base/input-error.js';
import { SPELLINGS } from '../../language/tokens.js';
import { XPP_LIMITS } from './limits.js';
import type { Remarks } from './remarks.js';

/** A line with its continuations joined. It is blank if it has neither code nor a comment. */
export interface Line {
  /** Where it starts in the file. */
  line: number;
  code: string;
  /** What follows the comment sign. */
  comment?: string;
  /** Whether it comes from a line with a range, such as `x[1..9]`. */
  hasRange?: boolean;
  /** Whether it starts with `%`, which ends a block of repeated lines. */
  closesBlock?: boolean;
}

/** `%` starts no comment in XPPAUT, but files use it so, and XPPAUT drops such lines. */
const COMMENT = /^\s*(?:#|"|%(?!\s*\[[-\d\s]+\.\.))/;
/** A word that starts with d, then a blank and no `=`, ends the file. */
const END = /^(d[^\s=/'(]*)(?:$|\s+(?![\s=/'(]))/i;
const INTEGRAL = /\bint\s*[[{]/i;

export function splitLines(text: string): string[] {
  const lines = text.split(/\r\n?|\n/, XPP_LIMITS.lines + 1);
  if (lines.length > XPP_LIMITS.lines || text.length > XPP_LIMITS.characters) {
    throw new InputError(
      `An .ode file may have at most ${XPP_LIMITS.lines} lines and ${XPP_LIMITS.characters} characters.`,
    );
  }
  return lines.map((line) => line.replace(/[\p{Cc}\u2028\u2029]/gu, ' '));
}

export function noteTabsInOptions(text: string, remarks: Remarks): void {
  text.split(/\r\n?|\n/).forEach((line, index) => {
    if (line.trimStart().startsWith('@') && /\t\w+=/.test(line))
      remarks.note('A tab between options counts as a blank. XPPAUT ignores the option after it.', index + 1);
  });
}

export function readLines(source: string[], remarks: Remarks): Line[] {
  const lines: Line[] = [];
  let hasEnded = false;
  let isCommentContinued = false;
  for (let index = 0; index < source.length; index++) {
    const line = index + 1;
    let text = source[index];
    const isComment = COMMENT.test(text);
    if (hasEnded || isComment || isCommentContinued) {
      if (!hasEnded && /^#include\s/.test(text)) remarks.refuseFeature('#include', 'another file', line);
      const isBlank = text.trim() === '';
      if (!hasEnded && !isComment && !isBlank) {
        remarks.note('A backslash in the comment above makes this line a comment too, as in XPPAUT.', line);
      }
      const comment = isComment ? text.replace(COMMENT, '') : ` ${text}`;
      lines.push({ line, code: '', comment: isBlank ? undefined : comment, closesBlock: /^\s*%/.test(text) });
      isCommentContinued = text.includes('\\');
      continue;
    }
    text = '';
    while (source[index]?.includes('\\')) text += source[index++].split('\\', 1)[0];
    const read = splitComment(text + (source[index] ?? ''), line, remarks);
    const ending = END.exec(read.code)?.[1];
    hasEnded = ending !== undefined;
    if (ending === undefined) lines.push(read);
    else if (!'done'.startsWith(read.code.toLowerCase())) {
      remarks.note(`XPPAUT reads "${ending}" as "done", so the rest of the file is a comment.`, line);
      lines.push({ line, code: '', comment: ` ${source[line - 1]}` });
    }
  }
  return lines;
}

function splitComment(text: string, line: number, remarks: Remarks): Line {
  const sign = text.indexOf('#');
  const code = plain(sign < 0 ? text : text.slice(0, sign));
  if (INTEGRAL.test(code)) remarks.refuseFeature('int', 'a Volterra integral', line);
  return { line, code, comment: sign < 0 ? undefined : text.slice(sign + 1) };
}

/** Typeset text as it would be typed, with single blanks and no closing semicolon. */
function plain(text: string): string {
  return text
    .replace(/[\u200b\u2060\u00ad]/g, '')
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, (power) => `^(${power.normalize('NFKC')})`)
    .replace(/[^ -~]/g, (character) => SPELLINGS.get(character) ?? character)
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .replace(/(?<![ ;])[ ;]+$/, '')
    .trim();
}
