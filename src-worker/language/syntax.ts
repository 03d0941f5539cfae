/** Where something stands in the model text. Lines and columns count from 1. */
export interface SourcePlace {
  line: number;
  column: number;
  length: number;
}

export type BinaryOperator =
  '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=' | '==' | '!=' | 'and' | 'or';

export interface NameExpression {
  kind: 'name';
  name: string;
  subscripts: Expression[];
  at: SourcePlace;
}

export interface CallExpression {
  kind: 'call';
  name: string;
  args: Expression[];
  at: SourcePlace;
}

export type Expression =
  | { kind: 'number'; value: number; at: SourcePlace }
  | NameExpression
  | CallExpression
  | { kind: 'sum'; index: string; body: Expression; at: SourcePlace }
  | { kind: 'unary'; operator: '-' | 'not'; operand: Expression; at: SourcePlace }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression; at: SourcePlace };

interface Named {
  name: string;
  at: SourcePlace;
}

export interface ParameterDeclaration extends Named {
  kind: 'parameter';
  value: Expression;
}

export interface IndexDeclaration extends Named {
  kind: 'index';
  from: Expression;
  to: Expression;
  periodic: boolean;
}

export interface FunctionDeclaration extends Named {
  kind: 'function';
  argumentNames: string[];
  value: Expression;
}

/**
 * `factor*name[subscripts]' = value`, `0 = value for name[subscripts]`, `name[subscripts] = value` or
 * `name[subscripts](0) = value`.
 */
export interface Equation extends Named {
  kind: 'rate' | 'constraint' | 'quantity' | 'initial';
  subscripts: Expression[];
  factor?: Expression;
  value: Expression;
}

export const definesVariable = (equation: Equation | undefined): boolean =>
  equation?.kind === 'rate' || equation?.kind === 'constraint';

export interface TimeDeclaration {
  kind: 'time';
  from: Expression;
  to: Expression;
  /** The output points of a run that does not ask for another number. */
  samples?: number;
  at: SourcePlace;
}

/** The words that may follow a condition. `docs/model-language.md` gives their meaning. */
export const EVENT_OPTIONS = ['initially', 'cancellable', 'snapshot'] as const;
export type EventOption = (typeof EVENT_OPTIONS)[number];

export type Trigger =
  | { kind: 'when'; condition: Expression; delay?: Expression; options: EventOption[] }
  | { kind: 'at'; times: Expression[] }
  | { kind: 'every'; period: Expression; from?: Expression; to?: Expression };

export interface EventDeclaration {
  kind: 'event';
  trigger: Trigger;
  priority?: Expression;
  assignments: { target: NameExpression; value: Expression }[];
  at: SourcePlace;
}

/** A species on one side of a reaction. */
export interface Participant extends Named {
  /** Unset for 1. */
  stoichiometry?: Expression;
  /** Written `$A`: the reaction does not change it. */
  isFixed: boolean;
}

export interface ReactionDeclaration {
  kind: 'reaction';
  /** It is also a quantity, the rate. */
  label?: Named;
  reactants: Participant[];
  products: Participant[];
  isReversible: boolean;
  rate: Expression;
  at: SourcePlace;
}

/** `in volume: A, B`. These species are concentrations, so what reactions add to them is divided by the volume. */
export interface CompartmentDeclaration {
  kind: 'compartment';
  volume: Expression;
  species: Named[];
  at: SourcePlace;
}

export type Declaration =
  | ReactionDeclaration
  | CompartmentDeclaration
  | EventDeclaration
  | ParameterDeclaration
  | IndexDeclaration
  | FunctionDeclaration
  | Equation
  | TimeDeclaration
  | (Named & { kind: 'fast' });

export function childrenOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'number':
      return [];
    case 'name':
      return expression.subscripts;
    case 'call':
      return expression.args;
    case 'sum':
      return [expression.body];
    case 'unary':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
  }
}

/** An expression and all within it. */
export function partsOf(root: Expression): Expression[] {
  const parts = [root];
  for (const part of parts) parts.push(...childrenOf(part));
  return parts;
}

export interface ModelWarning extends SourcePlace {
  reason: string;
}

export interface Species {
  volume?: Expression;
  changes: { reaction: ReactionDeclaration; sign: 1 | -1; stoichiometry?: Expression }[];
}

/** A model whose names are all known and whose definitions have no cycle. */
export interface Model {
  text: string;
  declarations: Declaration[];
  parameters: Map<string, ParameterDeclaration>;
  indices: Map<string, IndexDeclaration>;
  functions: Map<string, FunctionDeclaration>;
  /** The rates, constraints and quantities by name. Only a family has more than one. */
  equations: Map<string, Equation[]>;
  initials: Map<string, Equation[]>;
  time?: TimeDeclaration;
  events: EventDeclaration[];
  reactions: ReactionDeclaration[];
  /** The variables that reactions change. Their equations are made of those. */
  species: Map<string, Species>;
  /** The parameters that an event sets. In the equations they change with time. */
  setByEvents: Set<string>;
  /** One entry per variable or family of variables. One that `isConstrained` has no member with a derivative. */
  variables: { name: string; fast: boolean; isConstrained: boolean }[];
  /** What stands on `fast` lines: variables, reactions, and terms as they are printed. */
  declaredFast: Set<string>;
  /** Defined names, each after all that it uses. */
  order: string[];
  warnings: ModelWarning[];
}
