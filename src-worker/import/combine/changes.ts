/** Applies SED-ML's changes to an SBML document. */
import { InputError } from '../../base/input-error.js';
import { printExpression, printNumber } from '../../language/print.js';
import type { Expression } from '../../language/syntax.js';
import { evaluateConstant } from '../../system/parameters.js';
import { literal } from '../sbml/algebra.js';
import { noteOn } from '../sbml/comments.js';
import { childOf, formulaOf, itemsOf } from '../sbml/document.js';
import { MathReader } from '../sbml/mathml.js';
import {
  attribute,
  describe,
  elementsIn,
  numberAttribute,
  oneLine,
  quoted,
  readNumber,
  refuse,
  tagOf,
  type Element,
} from '../sbml/xml.js';
import { findTarget, type Target } from './targets.js';

const LABEL_LENGTH = 60;
const AMOUNTS = ['initialConcentration', 'initialAmount'];
/** The attributes that may hold an element's value. */
const VALUES = new Map([
  ['parameter', ['value']],
  ['localParameter', ['value']],
  ['compartment', ['size']],
  ['speciesReference', ['stoichiometry']],
  ['species', AMOUNTS],
]);

export const changesOf = (models: Element[]): Element[] =>
  models.flatMap((model) => itemsOf(model, 'listOfChanges'));

/** A change in a few words: `k1 = 0.5`. */
export function labelOf(change: Element, value = attribute(change, 'newValue')): string {
  const path = attribute(change, 'target') ?? '';
  const name = [...path.matchAll(/=\s*['"]([^'"]*)['"]/g)].at(-1)?.[1] ?? path.split(/[/:]/).at(-1) ?? '';
  const label = value === undefined ? `${tagOf(change)} on ${name}` : `${name} = ${value}`;
  return oneLine(label, LABEL_LENGTH);
}

/** Returns notes on what has been changed, and on what could not be. */
export function applyChanges(models: Element[], root: Element): string[] {
  const [applied, lost, overruled]: string[][] = [[], [], []];
  for (const change of changesOf(models)) {
    const target = findTarget(attribute(change, 'target') ?? '', root);
    if (!target) lost.push(`${labelOf(change)} (line ${change.lineNumber})`);
    else if (tagOf(change).endsWith('XML')) {
      editXml(change, target);
      applied.push(labelOf(change));
    } else {
      const value = newValueOf(change, models, root);
      const isValue = setAttribute(change, target, value);
      (isValue && hasFormula(target.element, root) ? overruled : applied).push(labelOf(change, value));
    }
  }
  return [
    ...noteOn('These changes are left out, because their targets name no single part of the model', lost),
    ...noteOn('These changes have no effect, because a formula in the model sets the value', overruled),
    ...noteOn('The experiment changes the model', applied),
  ];
}

function newValueOf(change: Element, models: Element[], root: Element): string {
  if (tagOf(change) === 'computeChange') return printNumber(compute(change, models, root));
  if (tagOf(change) !== 'changeAttribute') refuse(change, `SED-ML has no change ${quoted(tagOf(change))}.`);
  return attribute(change, 'newValue') ?? refuse(change, 'This change has no newValue.');
}

/** The attribute that a target names, or else the one that holds what the element's id means. */
function attributeOf({ element, attribute: name }: Target, at: Element): string {
  const isAmount = /^(?:true|1)$/.test(attribute(element, 'hasOnlySubstanceUnits') ?? '');
  return (
    name ??
    VALUES.get(tagOf(element))?.[Number(isAmount)] ??
    refuse(at, `The target is the ${describe(element)}, which has no value.`)
  );
}

/** True if it is the element's value that has been set. */
function setAttribute(change: Element, target: Target, value: string): boolean {
  const { element } = target;
  const name = attributeOf(target, change);
  const values = VALUES.get(tagOf(element)) ?? [];
  if (values.includes(name)) {
    readNumber(value, change);
    for (const rival of values) element.removeAttribute(rival);
  } else if (!element.hasAttribute(name))
    refuse(change, `The ${describe(element)} has no attribute ${quoted(name)} to change.`);
  element.setAttribute(name, value);
  return values.includes(name);
}

function hasFormula(element: Element, root: Element): boolean {
  const [id, model] = [attribute(element, 'id'), childOf(root, 'model')];
  if (!id || !model || element.parentNode?.parentNode?.localName === 'kineticLaw') return false;
  return itemsOf(model, 'listOfInitialAssignments', 'listOfRules').some(
    (rule) => tagOf(rule) !== 'rateRule' && (attribute(rule, 'symbol') ?? attribute(rule, 'variable')) === id,
  );
}

function editXml(change: Element, { element, attribute: name }: Target): void {
  const kind = tagOf(change);
  if (name && kind === 'removeXML') return element.removeAttribute(name);
  const parent = kind === 'addXML' ? element : element.parentNode;
  if (name || !parent || parent === element.ownerDocument)
    refuse(change, `The target of <${kind}> must be an element of the model.`);
  const content = childOf(change, 'newXML');
  for (const added of content ? elementsIn(content) : []) {
    // Written without a prefix, new elements are in SED-ML's namespace, where the model would not see them.
    for (const part of [added, ...added.getElementsByTagName('*')])
      if (part.namespaceURI === change.namespaceURI) Object.assign(part, { namespaceURI: null });
    parent.insertBefore(added, kind === 'addXML' ? null : element);
  }
  if (kind !== 'addXML') parent.removeChild(element);
}

function compute(change: Element, models: Element[], root: Element): number {
  const unsupported = (what: string, at = change): never =>
    refuse(at, `This computeChange cannot be imported: it uses ${what}.`);
  const inputs = itemsOf(change, 'listOfParameters', 'listOfVariables');
  const valueOf = (input: Element): number | undefined => {
    if (tagOf(input) === 'parameter') return numberAttribute(input, 'value');
    const [own, wanted] = [models.map((model) => attribute(model, 'id')), attribute(input, 'modelReference')];
    if (wanted && !own.includes(wanted)) unsupported('another model', input);
    const target = findTarget(attribute(input, 'target') ?? '', root);
    if (!target || hasFormula(target.element, root)) return undefined;
    // A value that an earlier change has set is no longer that of the model from which this one derives.
    const owner = models.indexOf(change.parentNode?.parentNode as Element);
    const since = changesOf(models.slice(wanted ? own.indexOf(wanted) + 1 : owner + 1, owner + 1));
    const isChanged = (earlier: Element): boolean =>
      findTarget(attribute(earlier, 'target') ?? '', root)?.element === target.element;
    if (since.slice(0, Math.max(0, since.indexOf(change))).some(isChanged))
      unsupported('another model', input);
    return numberAttribute(target.element, attributeOf(target, input));
  };
  const value = (id: string, at: Element): Expression => {
    const input = inputs.find((candidate) => attribute(candidate, 'id') === id);
    return literal(
      (input && valueOf(input)) ?? unsupported(`${quoted(id)}, which is not a given number`, at),
    );
  };
  const reader = new MathReader({
    own: (id, at) => unsupported(quoted(id), at),
    defined: (tag, at) => unsupported(quoted(tag), at),
    isRateOf: () => false,
  });
  const formula = formulaOf(change) ?? refuse(change, 'This computeChange has no formula.');
  const expression = reader.read(formula, { value, rateOf: (_, at) => unsupported('rateOf', at) });
  try {
    return evaluateConstant(printExpression(expression), new Map());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(change, 'This computeChange gives no finite number.');
  }
}
