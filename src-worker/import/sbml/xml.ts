import { DOMParser, type Element, type Node } from '@xmldom/xmldom';
import { InputError } from '../../base/input-error.js';

export type { Element };

/** Bounds on the parser's memory and stack, chosen far above what a written model needs. */
const MAX_ELEMENTS = 500_000;
const MAX_NESTING = 1000;
const QUOTED_LENGTH = 60;
/** Comments, character data, instructions, the start of a document type's own declarations, and tags. */
const MARKUP =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:]]>|$)|<\?.*?(?:\?>|$)|<!(?:ENTITY|ATTLIST)|<[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,1000}>/gs;

/** Parses a document that declares no entities, so that none can expand or reach outside it. */
export function parseXml(source: string): Element {
  // The text is decoded already, so its declaration has nothing left to say.
  const text = source
    .replace(/\r\n?/g, '\n')
    .replace(/^\s*(?:<\?xml\s[^>]*>)?/, (declaration) => declaration.replace(/[^\n]/g, ''));
  checkBounds(text);
  let complaint: string | undefined;
  let line = 1;
  const parser = new DOMParser({
    onError(level, message, context: { locator?: { lineNumber?: number } }) {
      if (level === 'warning') return;
      complaint ??= message;
      line = context.locator?.lineNumber || line;
      throw new Error(message);
    },
  });
  try {
    const root = parser.parseFromString(withoutComments(text), 'text/xml').documentElement;
    if (root) return root;
  } catch (error) {
    complaint ??= (error as Error).message;
  }
  throw new InputError(`Line ${line}: The file is not well-formed XML (${oneLine(complaint ?? '', 150)}).`);
}

/** The parser's pattern for a comment overflows the stack on a long one. Only its line ends are kept. */
const withoutComments = (text: string): string =>
  text.replace(MARKUP, (tag) => (/^<!--.*-->$/s.test(tag) ? `<!--${tag.replace(/[^\n]+/g, '')}-->` : tag));

/** Runs before the parser, which would build the whole tree first. */
function checkBounds(text: string): void {
  let [depth, count] = [0, 0];
  for (const { 0: tag, index } of text.matchAll(MARKUP)) {
    const stop = (reason: string): never => {
      throw new InputError(`Line ${text.slice(0, index).split('\n').length}: ${reason}`);
    };
    if (tag === '<!ENTITY' || tag === '<!ATTLIST')
      stop('XML entities and attribute defaults are not read. Write their values in place.');
    if (tag[1] === '/') depth--;
    else if (++count > MAX_ELEMENTS) stop(`An SBML file may have at most ${MAX_ELEMENTS} elements.`);
    else if (!'!?'.includes(tag[1]) && !tag.endsWith('/>') && ++depth > MAX_NESTING)
      stop(`XML elements may nest at most ${MAX_NESTING} deep.`);
  }
}

export function refuse(element: Element, reason: string): never {
  throw new InputError(`Line ${element.lineNumber}: ${reason}`);
}

/** Text that cannot leave a comment or a message: one line, with no control characters. */
export function oneLine(text: string, length: number): string {
  const line = text.replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ').trim();
  return line.length > length ? `${line.slice(0, length).replace(/ \S*$|\p{Cs}$/u, '')}…` : line;
}

export const quoted = (text: string): string => `"${oneLine(text, QUOTED_LENGTH)}"`;

export const tagOf = (element: Element): string => element.localName ?? '';

export const attribute = (element: Element, name: string): string | undefined =>
  element.getAttribute(name)?.trim();

/** An element as a message names it: `species "ATP"`. */
export function describe(element: Element): string {
  const id = ['id', 'variable', 'symbol'].map((name) => attribute(element, name)).find(Boolean);
  return id ? `${tagOf(element)} ${quoted(id)}` : tagOf(element);
}

const isElement = (node: Node): node is Element => node.nodeType === node.ELEMENT_NODE;

export const elementsIn = (parent: Element): Element[] => [...parent.childNodes].filter(isElement);

/** The text in an element, cut wherever a child element stands. */
export function textParts(element: Element): string[] {
  const parts = [''];
  for (const node of element.childNodes) {
    if (isElement(node)) parts.push(textParts(node).join(' '), '');
    else if (node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE)
      parts[parts.length - 1] += node.nodeValue;
  }
  return parts;
}

/** A number as XML Schema writes a double. */
export function readNumber(text: string, element: Element): number {
  const written = text.trim().replace(/[−–]/g, '-');
  if (/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(written)) return Number(written);
  if (/^[-+]?inf$/i.test(written)) return written[0] === '-' ? -Infinity : Infinity;
  if (/^nan$/i.test(written)) return NaN;
  const hint = /\d,\d/.test(written) ? ' A decimal comma must be a point.' : '';
  return refuse(element, `${quoted(written)} is not a number.${hint}`);
}

export function numberAttribute(element: Element, name: string): number | undefined {
  const text = attribute(element, name);
  return text === undefined ? undefined : readNumber(text, element);
}

export function flag(element: Element, name: string): boolean {
  const text = attribute(element, name) ?? 'false';
  if (!/^(?:true|false|1|0)$/i.test(text))
    refuse(element, `${name} must be true or false, not ${quoted(text)}.`);
  return /^[t1]/i.test(text);
}
