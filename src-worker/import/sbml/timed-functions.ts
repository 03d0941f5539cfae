import { symbolOf, textOf } from './mathml.js';
import { Users } from './users.js';
import { tagOf, type Element } from './xml.js';

/**
 * The ids of the functions that read the time, themselves or through others. Level 3 forbids that, but files do it.
 * Each takes the time as one more argument, so that whatever calls it is seen to change.
 */
export function timedFunctions(definitions: { id: string; body: Element }[]): Set<string> {
  const timed: string[] = [];
  const users = new Users();
  for (const { id, body } of definitions) {
    for (const element of [body, ...body.getElementsByTagName('*')]) {
      if (symbolOf(element) === 'time') timed.push(id);
      if (tagOf(element) === 'ci') users.add(id, textOf(element));
    }
  }
  return users.reachedFrom(timed);
}
