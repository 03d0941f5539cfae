/** Function definitions whose meaning is in an annotation, as COPASI, libSBML and Antimony write them. */
import { attribute, describe, elementsIn, quoted, refuse, tagOf, type Element } from './xml.js';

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
