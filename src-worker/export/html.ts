import { printable } from './safe-text.js';
import type { Table } from './types.js';

/** Markup that is ready for the page. Any plain string is text, and is escaped. */
export interface Html {
  markup: string;
}

type HtmlContent = Html | string | false | undefined | HtmlContent[];

function markupOf(content: HtmlContent): string {
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (typeof content !== 'string') return content ? content.markup : '';
  return printable(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `tag('p.note', text)` is a paragraph of the class `note`. The name must never be a user's text. */
export function tag(name: string, ...content: HtmlContent[]): Html {
  const [element, kind] = name.split('.');
  return { markup: `<${element}${kind ? ` class="${kind}"` : ''}>${markupOf(content)}</${element}>` };
}

export function tableHtml({ columns, rows }: Table): Html {
  const row = (cells: string[], element: string): Html =>
    tag(
      'tr',
      cells.map((cell, i) => tag((i === 0 ? 'th' : element) + (columns[i].isNumeric ? '.number' : ''), cell)),
    );
  const head = row(
    columns.map(({ title }) => title),
    'th',
  );
  return tag(
    'div.table',
    tag(
      'table',
      tag('thead', head),
      tag(
        'tbody',
        rows.map((cells) => row(cells, 'td')),
      ),
    ),
  );
}
