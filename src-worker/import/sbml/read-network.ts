import { binary, named, number } from '../expressions.js';
import { literal, over } from './algebra.js';
import { readAlgebraicRules, solveNeededStarts } from './algebraic-rules.js';
import { commentOf, joinComments, noteOn } from './comments.js';
import { itemsOf, openDocument } from './document.js';
import { equilibrateFastReactions } from './fast-reactions.js';
import { amountRate, startFormulaOf, type Entity, type SbmlNetwork } from './network.js';
import { readEvents } from './read-events.js';
import { givenValue, localsOf, readReactions, referencesOf } from './read-reactions.js';
import { relaxFastReactions } from './relaxation.js';
import { Symbols } from './symbols.js';
import { checkSizeUnits } from './units.js';
import { attribute, describe, flag, numberAttribute, refuse, tagOf, type Element } from './xml.js';

export function readNetwork(root: Element, start: number): SbmlNetwork {
  const { model, level } = openDocument(root);
  const [functions, compartments, species, parameters, reactions] = [
    'FunctionDefinitions',
    'Compartments',
    'Species',
    'Parameters',
    'Reactions',
  ].map((list) => itemsOf(model, `listOf${list}`));
  // Only in Level 3 does a species reference's id have a value.
  const references = reactions.flatMap(referencesOf).filter((item) => level === 3 && attribute(item, 'id'));
  const globals = [functions, compartments, species, parameters, reactions, references].flat();
  const symbols = new Symbols(globals, reactions.flatMap(localsOf));
  const declare = (kind: Entity['kind'], elements: Element[]): Entity[] =>
    elements.map((element) => symbols.declare(kind, element));

  for (const entity of declare('compartment', compartments))
    entity.initial = givenValue(entity.source, 'size');
  for (const entity of declare('parameter', parameters)) entity.initial = givenValue(entity.source, 'value');
  const allSpecies = declare('species', species);
  const allReactions = declare('reaction', reactions);
  declare('stoichiometry', references);
  symbols.defineFunctions(functions);
  const ruleNotes = readRules(model, symbols);
  const { events, notes: eventNotes } = readEvents(model, symbols);
  for (const entity of allSpecies) readSpecies(entity, model, symbols, level);
  const reactionNotes = readReactions(allReactions, model, symbols, level);
  const algebraicNotes = readAlgebraicRules(model, symbols);
  const columns = equilibrateFastReactions(allReactions, events, symbols);
  for (const [entity, rate] of symbols.rates) defineRate(entity, rate, symbols);
  const constraints = itemsOf(model, 'listOfConstraints').map((item) => `line ${item.lineNumber}`);
  const notes = [
    ...noteOn('Ids that are reserved or used more than once are renamed', symbols.renamed),
    ...ruleNotes,
    ...reactionNotes,
    ...algebraicNotes,
    ...noteOn('These fast reactions are held at equilibrium by constraints, from the start', [
      ...columns.keys(),
    ]),
    ...eventNotes,
    ...settleMissingValues(symbols),
    ...noteOn(
      'Constraints are not checked, and SBML counts results as invalid once one is broken',
      constraints,
    ),
  ];
  const { entities, names } = symbols;
  solveNeededStarts(entities);
  const network = { model, entities, functions: symbols.functions, events, start, names, notes };
  relaxFastReactions(network, columns);
  return network;
}

function readRules(model: Element, symbols: Symbols): string[] {
  const [empty, overruled]: string[][] = [[], []];
  const initialised = new Set<Entity>();
  for (const rule of itemsOf(model, 'listOfInitialAssignments', 'listOfRules')) {
    if (tagOf(rule) === 'algebraicRule') continue;
    const slot = ({ assignmentRule: 'assigned', rateRule: 'rate' } as const)[tagOf(rule)] ?? 'initial';
    const entity = symbols.find(attribute(rule, slot === 'initial' ? 'symbol' : 'variable'), rule);
    const formula = symbols.formula(rule);
    if (!formula) {
      empty.push(`line ${rule.lineNumber}`);
      continue;
    }
    if (entity.kind === 'reaction')
      refuse(rule, `Only its kinetic law can set the ${describe(entity.source)}.`);
    const rival =
      entity.assigned ??
      (slot !== 'initial' ? entity.rate : undefined) ??
      (slot !== 'rate' && initialised.has(entity) ? entity.initial : undefined);
    if (rival)
      refuse(rule, `The ${describe(entity.source)} is already set on line ${rival.source.lineNumber}.`);
    entity[slot] = formula;
    entity.comment = joinComments(entity.comment, commentOf(rule));
    if (slot === 'initial') initialised.add(entity);
    else if (flag(entity.source, 'constant')) overruled.push(entity.name);
    if (slot === 'rate' && entity.kind === 'stoichiometry')
      entity.initial ??= givenValue(entity.source, 'stoichiometry');
  }
  return [
    ...noteOn('Rules and assignments with no formula have no effect', empty),
    ...noteOn('These are marked constant, but follow their rules', overruled),
  ];
}

function readSpecies(species: Entity, model: Element, symbols: Symbols, level: number): void {
  const { source } = species;
  const compartment = symbols.find(attribute(source, 'compartment'), source, 'compartment');
  checkSizeUnits(source, compartment.source, model);
  const hasSize = level === 3 && (compartment.initial ?? compartment.assigned) !== undefined;
  const isPoint = numberAttribute(compartment.source, 'spatialDimensions') === 0 && !hasSize;
  if (!isPoint && !flag(source, 'hasOnlySubstanceUnits')) species.volume = symbols.use(compartment, source);

  const owner = [source, model].find((element) => attribute(element, 'conversionFactor'));
  if (owner) {
    const factor = symbols.find(attribute(owner, 'conversionFactor'), owner, 'parameter');
    species.conversionFactor = symbols.use(factor, owner);
  }

  if (species.initial || species.assigned) return;
  const amount = numberAttribute(source, 'initialAmount');
  const concentration = numberAttribute(source, 'initialConcentration');
  if (amount !== undefined && concentration !== undefined)
    refuse(source, `The ${describe(source)} has both an initial amount and an initial concentration.`);
  const given = amount ?? concentration;
  if (given === undefined) return;
  let value = literal(given);
  if (amount) value = over(value, species.volume);
  if (concentration && !species.volume) value = binary(value, '*', named(symbols.use(compartment, source)));
  species.initial = { value, source };
}

/** `rateOf` a concentration includes its dilution by a growing compartment. */
function defineRate(entity: Entity, rate: Entity, symbols: Symbols): void {
  const { source } = rate;
  if (entity.constraint || (entity.assigned && entity.assigned.value.kind !== 'number'))
    refuse(source, `rateOf cannot be taken of "${entity.name}", which a formula sets.`);
  symbols.use(entity, source);
  let value = entity.rate?.value ?? over(amountRate(entity), entity.volume);
  const compartment = entity.rate ? undefined : symbols.entities.get(entity.volume ?? '');
  if (compartment?.rate || compartment?.assigned || compartment?.constraint) {
    const growth = binary(named(entity.name), '*', named(symbols.rateOf(compartment, source)));
    value = binary(value, '-', over(growth, entity.volume));
  }
  rate.assigned = { value, source };
}

function settleMissingValues({ entities, uses }: Symbols): string[] {
  const [unused, ones, zeros]: string[][] = [[], [], []];
  for (const entity of entities.values()) {
    const { kind, name, source } = entity;
    if (startFormulaOf(entity)) continue;
    const use = uses.get(entity);
    const isChanged = entity.rate ?? entity.isSetByEvent;
    if (!use && !isChanged && kind !== 'species') {
      entities.delete(name);
      if (kind === 'parameter') unused.push(name);
    } else if (kind === 'parameter' && use && !isChanged) {
      refuse(source, `The ${describe(source)} has no value, but line ${use.lineNumber} uses it.`);
    } else {
      const isOne = kind === 'compartment' || kind === 'stoichiometry';
      entity.initial = { value: number(isOne ? 1 : 0), source };
      (isOne ? ones : zeros).push(name);
    }
  }
  return [
    ...noteOn('Parameters with no value and no use are left out', unused),
    ...noteOn('These have no size, so it is taken as 1', ones),
    ...noteOn('These have no initial value, so they start at 0', zeros),
  ];
}
