import { symbolOf, textOf } from './mathml.js';
import { idOf } from './names.js';
import type { Element } from './xml.js';

/**
 * The ids of the functions that read the time, themselves or through others. Level 3 forbids that, but files do it.
 * Each takes the time as one more argument, so that whatever calls it is seen to change.
 */
export function timedFunctions(definitions: { source: Element; body: Element }[]): Set<string> {
  const timed = new Set<string>();
  const users = new Map<string, string[]>();
  for (const { source, body } of definitions) {
    for (const element of [body, ...body.getElementsByTagName('*')]) {
      if (symbolOf(element) === 'time') timed.add(idOf(source));
      if (element.localName !== 'ci') continue;
      const list = users.get(textOf(element)) ?? [];
      users.set(textOf(element), list);
      list.push(idOf(source));
    }
  }
  for (const id of timed) for (const user of users.get(id) ?? []) timed.add(user);
  return timed;
}
