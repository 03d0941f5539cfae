import { XPP_LIMITS } from './limits.js';
import type { XppNames } from './names.js';
import type { Remarks } from './remarks.js';
import { NAME, NUMBER } from './statements.js';

const TOKEN = new RegExp(`${NUMBER.source}|i'|${NAME.source}|\\*\\*|[<>=!]=|\\S`, 'giu');
const WORD = new RegExp(NAME.source, 'uy');
export const IS_NUMBER = new RegExp(`^${NUMBER.source}$`, 'i');
export const IS_NAME = /^\d*[\p{L}_]/u;

/** `2B` is one token only where the file defines it. */
export function tokensOf(text: string, names: XppNames): string[] {
  const tokens: string[] = [];
  TOKEN.lastIndex = 0;
  for (let found = TOKEN.exec(text); found; found = TOKEN.exec(text)) {
    WORD.lastIndex = found.index;
    const word = WORD.exec(text)?.[0] ?? '';
    const token = word.length > found[0].length && names.find(word) ? word : found[0];
    TOKEN.lastIndex = found.index + token.length;
    tokens.push(token);
  }
  return tokens;
}

/** A place in one formula, and the complaints that can be made there. */
export class FormulaTokens {
  protected tokens: string[] = [];
  protected position = 0;
  protected line = 1;

  constructor(
    protected readonly names: XppNames,
    protected readonly remarks: Remarks,
  ) {}

  protected start(formula: string, line: number): void {
    this.tokens = tokensOf(formula, this.names);
    this.position = 0;
    this.line = line;
    if (this.tokens.length > XPP_LIMITS.formula) {
      this.refuse(`A formula may have at most ${XPP_LIMITS.formula} names, numbers and operators.`);
    }
  }

  protected accept(text: string): boolean {
    const matches = this.tokens[this.position]?.toLowerCase() === text;
    if (matches) this.position++;
    return matches;
  }

  protected expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  protected unexpected(wanted: string): never {
    const [before = '=', token, after = ''] = [-1, 0, 1].map((offset) => this.tokens[this.position + offset]);
    if (token === undefined) return this.refuse(`Expected ${wanted} after "${before}".`);
    if (token === ',' && IS_NUMBER.test(before) && IS_NUMBER.test(after)) {
      this.refuse(`"${before},${after}" has a decimal comma. Write ${before}.${after}.`);
    }
    if (token === '[')
      this.refuse('A subscript is [j], [j+1], [j-1] or [j*2], on a line with a range such as [1..9].');
    const isValue = (text: string, bracket: string): boolean =>
      IS_NUMBER.test(text) || IS_NAME.test(text) || text === bracket;
    if (!/^"\w/.test(wanted) && isValue(before, ')') && isValue(token, '(')) {
      this.refuse(`An operator is missing before "${token}". For a product write ${before}*${token}.`);
    }
    return this.refuse(`Expected ${wanted}, but found "${token}".`);
  }

  protected refuse(reason: string): never {
    return this.remarks.refuse(reason, this.line);
  }
}
