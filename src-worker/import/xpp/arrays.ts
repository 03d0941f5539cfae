/** XPPAUT's arrays are text: `x[1..3]'=x[j-1]` stands for three lines about `x0` to `x3`. */
import { XPP_LIMITS } from './limits.js';
import type { Line } from './lines.js';
import type { Remarks } from './remarks.js';

const RANGE = /\[ ?(-?\d+) ?\.{2,3} ?(-?\d+) ?\]/;
const SUBSCRIPT = /\[([^[\]]*)\]/g;

export function expandArrays(lines: Line[], remarks: Remarks): Line[] {
  const expanded: Line[] = [];
  let characters = 0;
  const add = (line: Line, j?: number): void => {
    const code = line.code.replace(SUBSCRIPT, (whole, inside: string) => subscript(inside, j) ?? whole);
    characters += code.length + (line.comment?.length ?? 0);
    expanded.push({ ...line, code });
    for (const [unit, count] of [
      ['lines', expanded.length],
      ['characters', characters],
    ] as const) {
      if (count <= XPP_LIMITS[unit]) continue;
      remarks.refuse(
        `With its arrays written out, a file may have at most ${XPP_LIMITS[unit]} ${unit}.`,
        line.line,
      );
    }
  };
  for (let index = 0; index < lines.length; index++) {
    const first = lines[index];
    const range = RANGE.exec(first.code);
    if (!range) {
      add(first);
      continue;
    }
    let body: Line[] = [{ ...first, hasRange: true, code: first.code.replace(RANGE, '[j]') }];
    if (first.code.startsWith('%')) {
      const start = index + 1;
      do index++;
      while (index < lines.length && !lines[index].closesBlock);
      if (index === lines.length) remarks.refuse('This block needs a line with % to close it.', first.line);
      body = lines.slice(start, index);
    }
    const [from, to] = [Number(range[1]), Number(range[2])];
    if (!Number.isSafeInteger(to - from)) remarks.refuse('This range is too large.', first.line);
    for (const line of body) add(line, from);
    const repeated = body.filter(({ code }) => code).map((line) => ({ ...line, comment: undefined }));
    for (let step = 1; step <= Math.abs(to - from) && repeated.length > 0; step++) {
      for (const line of repeated) add(line, from + step * Math.sign(to - from));
    }
  }
  return expanded;
}

/** The value of `[3]`, `[j]`, `[j+1]`, `[j-1]` or `[j*2]`, which are all that XPPAUT knows. */
function subscript(inside: string, j?: number): string | undefined {
  const text = inside.replaceAll(' ', '').toLowerCase();
  if (/^\d+$/.test(text)) return String(Number(text));
  const form = /^j(?:([-+*])(\d+))?$/.exec(text);
  if (!form || j === undefined) return undefined;
  const [, operator = '+', amount = '0'] = form;
  return String(operator === '*' ? j * Number(amount) : j + Number(operator + amount));
}
