import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

// For colour only: what the text means is the parser's business.
const tokens = StreamLanguage.define({
  languageData: { commentTokens: { line: '#' } },
  token(stream) {
    if (stream.eatSpace()) return null;
    const startsLine = stream.string.slice(0, stream.pos).trim() === '';
    if (stream.match(/^#.*/)) return 'comment';
    if (startsLine && stream.match(/^(param|fast|index|time)(?=\s+[^\s=])/)) return 'keyword';
    if (stream.match(/^periodic(?=\s*(#|$))/)) return 'keyword';
    if (stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u) || stream.match('..')) return null;
    if (stream.match(/^(\d+(\.(?!\.)\d*)?|\.\d+)(e[+-]?\d+)?/i)) return 'number';
    stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)' },
  { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.number, color: 'var(--code-number)' },
]);

export const modelLanguage: Extension = [tokens, syntaxHighlighting(colours)];
