/** The part of XPath with which SED-ML points into a model. */
import { attribute, elementsIn, tagOf, type Element } from '../sbml/xml.js';

/** `/sbml:species`, `//*` or `/descendant::*`, with tests such as `[@id='S']` and `[2]`. */
const STEP = /(\/\/|\/descendant::|\/)(?:[\w.-]+:)?([\w.-]+|\*)((?:\[[^\]]*\])*)/y;
const TEST = /^\s*@(?:[\w.-]+:)?([\w.-]+)\s*=\s*(?:'([^']*)'|"([^"]*)")\s*$/;
/** Level 3 renamed a kinetic law's parameters, and targets use either name for both. */
const plainTag = (tag: string): string => tag.replace('LocalP', 'P').replace('localP', 'p');

export interface Target {
  element: Element;
  attribute?: string;
}

/** Nothing unless the path is understood, and names exactly one element. */
export function findTarget(path: string, root: Element): Target | undefined {
  const [, steps, name] = /^(.*?)(?:\/@(?:[\w.-]+:)?([A-Za-z_][\w.-]*))?$/s.exec(path) ?? [];
  let found: Element[] | undefined;
  for (let at = 0; at < steps.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const [, axis, tag, tests] = STEP.exec(steps) ?? [];
    if (!axis) return undefined;
    const below = (parent: Element): Element[] =>
      axis === '/' ? elementsIn(parent) : [...parent.getElementsByTagName('*')];
    const groups = found?.map(below) ?? [axis === '/' ? [root] : [root, ...below(root)]];
    const named = (element: Element): boolean => tag === '*' || plainTag(tagOf(element)) === plainTag(tag);
    found = [...new Set(groups.flatMap((group) => passing(group.filter(named), tests)))];
  }
  return found?.length === 1 ? { element: found[0], attribute: name } : undefined;
}

function passing(elements: Element[], tests: string): Element[] {
  return [...tests.matchAll(/\[([^\]]*)\]/g)].reduce((kept, [, test]) => {
    if (/^\d+$/.test(test)) return kept.filter((_, i) => i + 1 === Number(test));
    const [, name, single, double] = TEST.exec(test) ?? [];
    return kept.filter((element) => name && attribute(element, name) === (single ?? double));
  }, elements);
}
