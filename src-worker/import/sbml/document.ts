import { attribute, describe, elementsIn, flag, quoted, refuse, tagOf, type Element } from './xml.js';

const PACKAGE = /^https?:\/\/www\.sbml\.org\/sbml\/level3\//;
const ANYWHERE = ['notes', 'annotation'];
/** What SBML's core lets an element hold. Anything else is refused, since skipping it might change the model. */
const CONTENTS = new Map(
  Object.entries({
    sbml: 'model',
    model: `listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes
      listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules
      listOfConstraints listOfReactions listOfEvents`,
    listOfFunctionDefinitions: 'functionDefinition',
    listOfCompartments: 'compartment',
    listOfSpecies: 'species',
    listOfParameters: 'parameter',
    listOfInitialAssignments: 'initialAssignment',
    listOfRules: 'assignmentRule rateRule algebraicRule',
    listOfReactions: 'reaction',
    listOfEvents: 'event',
    event: 'trigger delay priority listOfEventAssignments',
    listOfEventAssignments: 'eventAssignment',
    eventAssignment: 'math',
    trigger: 'math',
    delay: 'math',
    priority: 'math',
    reaction: 'listOfReactants listOfProducts listOfModifiers kineticLaw',
    listOfReactants: 'speciesReference',
    listOfProducts: 'speciesReference',
    speciesReference: 'stoichiometryMath',
    kineticLaw: 'math listOfParameters listOfLocalParameters',
    listOfLocalParameters: 'localParameter',
    initialAssignment: 'math',
    assignmentRule: 'math',
    rateRule: 'math',
  }).map(([tag, contents]) => [tag, contents.split(/\s+/)]),
);

/** The children that belong to the model itself, and not to notes or optional packages. */
const coreChildren = (parent: Element): Element[] =>
  elementsIn(parent).filter(
    (child) =>
      !ANYWHERE.includes(tagOf(child)) && (child.namespaceURI === parent.namespaceURI || !child.namespaceURI),
  );

export const itemsOf = (parent: Element, ...lists: string[]): Element[] =>
  coreChildren(parent)
    .filter((child) => lists.includes(tagOf(child)))
    .flatMap(coreChildren);

export function childOf(parent: Element, tag: string): Element | undefined {
  const [child, second] = elementsIn(parent).filter((candidate) => tagOf(candidate) === tag);
  if (second && tag !== 'notes') refuse(second, `The ${describe(parent)} may hold only one <${tag}>.`);
  return child;
}

/** The formula in an element's `math`, which Level 3 Version 2 lets it leave out. */
export function formulaOf(parent: Element | undefined): Element | undefined {
  const math = parent && childOf(parent, 'math');
  const [formula, second] = math ? elementsIn(math) : [];
  if (second) refuse(second, '<math> may hold only one formula.');
  return formula;
}

/** The model of an SBML file that holds nothing beyond ordinary differential equations and events. */
export function openDocument(root: Element): { model: Element; level: number } {
  if (tagOf(root) !== 'sbml') refuse(root, `This is not SBML: the file starts with ${quoted(tagOf(root))}.`);
  const level = attribute(root, 'level') ?? '';
  if (level === '1') refuse(root, 'SBML Level 1 is not supported. Convert the file to Level 2 or 3.');
  if (level !== '2' && level !== '3') refuse(root, `The SBML level must be 2 or 3, not ${quoted(level)}.`);
  for (const { localName, name, namespaceURI, prefix } of root.attributes) {
    if (localName !== 'required' || !prefix || !flag(root, name)) continue;
    const known = PACKAGE.test(namespaceURI ?? '') ? namespaceURI?.split('/')[6] : undefined;
    refuse(root, `The model requires the SBML package ${quoted(known ?? prefix)}, which is not supported.`);
  }
  checkContents(root);
  return { model: childOf(root, 'model') ?? refuse(root, 'The file holds no model.'), level: Number(level) };
}

function checkContents(element: Element): void {
  const tag = tagOf(element);
  const allowed = CONTENTS.get(tag);
  if (!allowed) return;
  for (const child of coreChildren(element)) {
    if (!allowed.includes(tagOf(child)))
      refuse(child, `SBML has no ${quoted(tagOf(child))} inside <${tag}>.`);
    checkContents(child);
  }
}
