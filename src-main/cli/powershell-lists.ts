/** PowerShell reads an unquoted `a,b` as an array, which npm's launcher passes on as the one word `a b`. */

const ADJACENT_OPERANDS = /[\p{L}\d\])] [\p{L}\d]/u;
const NO_SPACED_LIST = /[,#]|\b(and|or|not)\b/;

/** Puts the commas back where the text could mean nothing else. */
export function withCommas(text: string): string {
  return ADJACENT_OPERANDS.test(text) && !NO_SPACED_LIST.test(text) ? text.replaceAll(' ', ',') : text;
}

/** `1 -1` is a difference, but may have been typed as `1,-1`. */
export const mayHaveLostCommas = (text: string): boolean => /^[^\s,]*[\w)]( -[^\s,]+)+$/.test(text);
