/** Function definitions that mean more than their formula says. */
import { symbolOf, textOf } from './mathml.js';
import { Users } from '../users.js';
import { tagOf, type Element, attribute, describe, elementsIn, quoted, refuse } from './xml.js';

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

/** Function definitions whose meaning is in an annotation, as COPASI, libSBML and Antimony write them. */

const MARKS = /^https?:\/\/(?:www\.)?sbml\.org\/annotations\/(?:symbols|distribution)$/;

/** The annotation that makes a function's body a mere placeholder. */
export const markOf = (definition: Element): Element | undefined =>
  elementsIn(definition)
    .filter((child) => tagOf(child) === 'annotation')
    .flatMap(elementsIn)
    .find((mark) => MARKS.test(mark.namespaceURI ?? ''));

const meaningOf = (mark: Element): string => attribute(mark, 'definition')?.split('/').at(-1) ?? '';

export const marksRateOf = (mark: Element): boolean => meaningOf(mark) === 'Derivative';

export function refusePlaceholder(definition: Element, mark: Element, use: Element): never {
  const what = tagOf(mark) === 'distribution' ? 'a draw from the distribution' : 'the symbol';
  return refuse(
    use,
    `The ${describe(definition)} cannot be imported: its annotation makes it ${what} ${quoted(meaningOf(mark))}, and its formula is only a placeholder.`,
  );
}
