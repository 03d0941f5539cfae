import { XPP_LIMITS } from './limits.js';
import type { Remarks } from './remarks.js';
import { NAME, NUMBER } from './statements.js';

const TOKEN = new RegExp(`${NUMBER.source}|i'|${NAME.source}|\\*\\*|[<>=!]=|\\S`, 'giu');
export const IS_NUMBER = /^\.?\d/;
export const IS_NAME = /^[\p{L}_]/u;

export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

/** A place in one formula, and the complaints that can be made there. */
export class FormulaTokens {
  protected tokens: string[] = [];
  protected position = 0;
  protected line = 1;

  constructor(protected readonly remarks: Remarks) {}

  protected start(formula: string, line: number): void {
    this.tokens = tokensOf(formula);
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
