import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { EVENT_WORDS } from '../../src-worker/language/parse-event.js';
import { EVENT_KEYWORDS, KEYWORDS } from '../../src-worker/language/tokens.js';

export const NAME = /[\p{L}_][\p{L}\p{M}\d_₀-₉]*/u;
const KEYWORD = new RegExp(`^(${[...KEYWORDS, ...EVENT_KEYWORDS, 'in'].join('|')})(?=\\s+[^\\s=])`, 'i');
const EVENT_WORD = new RegExp(`^(${EVENT_WORDS.join('|')})(?![\\p{L}\\d_])`, 'iu');
/** An event up to a value that is whole, where a name could not follow. */
const BEFORE_EVENT_WORD = new RegExp(
  `(^|;)\\s*(${EVENT_KEYWORDS.join('|')})\\s[^:;]*[\\p{L}\\d_)\\]]\\s+$`,
  'iu',
);
/** A value that is whole, or the start of a line that carries on a constraint. */
const BEFORE_FOR = /([\p{L}\d_)\]]|^)\s*$/u;

// For colour only: what the text means is the parser's business.
const tokens = StreamLanguage.define({
  languageData: { commentTokens: { line: '#' }, closeBrackets: { brackets: ['(', '['] } },
  tokenTable: { call: tags.function(tags.variableName) },
  token(stream) {
    if (stream.eatSpace()) return null;
    const before = stream.string.slice(0, stream.pos);
    const startsStatement = /(^|;)\s*$/.test(before);
    if (stream.match(/^#.*/)) return 'comment';
    if (startsStatement && stream.match(KEYWORD)) return 'keyword';
    if (stream.match(EVENT_WORD, false) && BEFORE_EVENT_WORD.test(before) && stream.match(EVENT_WORD))
      return 'keyword';
    if (stream.match(/^(<->|->|[→⟶⇌↔⇄])/)) return 'keyword';
    if (/(->|[→⟶⇌↔⇄])[^;]*\s$/.test(before) && stream.match(/^at(?=\s)/)) return 'keyword';
    if (BEFORE_FOR.test(before) && stream.match(/^for(?=\s+[\p{L}_])/iu)) return 'keyword';
    if (stream.match(/^(periodic(?=\s*([#;,]|$))|samples(?=\s+\d))/)) return 'keyword';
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
