import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { KEYWORDS } from '../../src-worker/language/tokens.js';

export const NAME = /[\p{L}_][\p{L}\p{M}\d_₀-₉]*/u;
const KEYWORD = new RegExp(`^(${KEYWORDS.join('|')})(?=\\s+[^\\s=])`, 'i');

// For colour only: what the text means is the parser's business.
const tokens = StreamLanguage.define({
  languageData: { commentTokens: { line: '#' }, closeBrackets: { brackets: ['(', '['] } },
  tokenTable: { call: tags.function(tags.variableName) },
  token(stream) {
    if (stream.eatSpace()) return null;
    const startsStatement = /(^|;)\s*$/.test(stream.string.slice(0, stream.pos));
    if (stream.match(/^#.*/)) return 'comment';
    if (startsStatement && stream.match(KEYWORD)) return 'keyword';
    if (stream.match(/^periodic(?=\s*([#;,]|$))/)) return 'keyword';
    if (stream.match(NAME)) return stream.match(/^\((?!0\)\s*=)/, false) ? 'call' : null;
    if (stream.match('..')) return null;
    if (stream.match(/^(\d+(\.(?!\.)\d*)?|\.\d+)(e[+-]?\d+)?/i)) return 'number';
    stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)' },
  { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.function(tags.variableName), color: 'var(--accent)' },
  { tag: tags.number, color: 'var(--code-number)' },
]);

export const modelLanguage: Extension = [tokens, syntaxHighlighting(colours)];
