import { childOf } from './document.js';
import { attribute, oneLine, textParts, type Element } from './xml.js';

const COMMENT_LENGTH = 100;
const LISTED = 8;

export function notesOf(element: Element, length: number): string {
  const notes = childOf(element, 'notes');
  return notes ? oneLine(textParts(notes).join(' '), length) : '';
}

export const joinComments = (...parts: string[]): string => parts.filter(Boolean).join('; ');

/** An element's name, where it adds to the id, and the start of its notes. */
export function commentOf(element: Element): string {
  const name = oneLine(attribute(element, 'name') ?? '', COMMENT_LENGTH);
  return joinComments(name === attribute(element, 'id') ? '' : name, notesOf(element, COMMENT_LENGTH));
}

/** One note for all that it concerns, or none. */
export function noteOn(sentence: string, items: string[]): string[] {
  const rest = items.length > LISTED ? ` and ${items.length - LISTED} more` : '';
  return items.length > 0 ? [`${sentence}: ${items.slice(0, LISTED).join(', ')}${rest}.`] : [];
}
