/** What an SBML model says, with its formulas and names already in the model language. */
import type { Expression, FunctionDeclaration } from '../../language/syntax.js';
import { binary, named } from '../expressions.js';
import { times, weightedSum } from './algebra.js';
import type { SbmlNames } from './names.js';
import type { Element } from './xml.js';

export interface Formula {
  value: Expression;
  source: Element;
}

/** What one reaction does to a species' amount: `weight`, times `stoichiometry` if any, times the rate. */
export interface Change {
  reaction: string;
  weight: number;
  stoichiometry?: Expression;
}

/** A species on one side of a reaction, as the file lists it. */
export interface Reference {
  species: Entity;
  stoichiometry: Expression;
}

/** Anything that has a value in formulas. */
export interface Entity {
  kind: 'compartment' | 'species' | 'parameter' | 'stoichiometry' | 'reaction' | 'rate';
  name: string;
  source: Element;
  comment: string;
  /** Its value at the start, unless `assigned` gives it for all times. */
  initial?: Formula;
  assigned?: Formula;
  rate?: Formula;
  /** What it makes zero. `initial` is then the first guess, unless it has a `guess`. */
  constraint?: Formula;
  /** A species that fast reactions move. It has its `initial` value until they have settled, whatever else gives it. */
  isFast?: boolean;
  /** About where they then leave it. */
  guess?: number;
  /** The compartment of a species whose id means a concentration. */
  volume?: string;
  conversionFactor?: string;
  changes: Change[];
  isSetByEvent?: boolean;
  /** Of a reaction. */
  scheme?: { reactants: Reference[]; products: Reference[]; isReversible: boolean };
}

export interface NetworkEvent {
  source: Element;
  comment: string;
  condition: Expression;
  delay?: Expression;
  priority?: Expression;
  initialValue: boolean;
  persistent: boolean;
  useValuesFromTriggerTime: boolean;
  assignments: Map<Entity, Expression>;
}

export interface ModelFunction extends FunctionDeclaration {
  source: Element;
  comment: string;
}

export interface SbmlNetwork {
  model: Element;
  entities: Map<string, Entity>;
  functions: Map<string, ModelFunction>;
  events: NetworkEvent[];
  /** The time at which the initial values hold. */
  start: number;
  names: SbmlNames;
  notes: string[];
}

export const startFormulaOf = ({ isFast, assigned, initial }: Entity): Formula | undefined =>
  isFast ? initial : (assigned ?? initial);

/** How fast reactions change a species' amount. A kinetic law gives an amount per time. */
export function amountRate({ changes, conversionFactor }: Entity): Expression {
  const terms = changes.map(({ reaction, weight, stoichiometry }) => ({
    weight,
    value: stoichiometry ? binary(stoichiometry, '*', named(reaction)) : named(reaction),
  }));
  return times(conversionFactor, weightedSum(terms));
}
