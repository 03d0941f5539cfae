import type { EventOption, Expression, Model, SourcePlace } from '../language/syntax.js';
import type { Measure } from '../language/measure.js';
import type { Access, Assignment, ConstantNode, Domain, Graph, Node } from './graph.js';

/** The array of variables: the slow ones, the fast ones, the constrained ones, then time. */
export const STATE = 'state';
/** The array of sums and of the members of families of quantities. */
export const INTERMEDIATES = 'intermediates';

/** The equation `factor * variable' = value`, for one variable or for a loop over several. */
export interface Rate {
  slots: number | Int32Array;
  domain?: Domain;
  value: Node;
  factor: Node;
  fast: boolean;
  /** Whether the text gives a factor, as against naming the variable on a `fast` line. */
  hasFactor: boolean;
  /** Its equation is `0 = value`. It counts as fast, with ε = 0, and its `factor` is 1. */
  isConstraint?: boolean;
}

/** A variable or a named quantity, in the order of the text. */
export interface Output {
  name: string;
  role: 'slow' | 'fast' | 'quantity';
  /** Its slot in the state or, for a quantity, among the quantities. */
  slot: number;
}

/** A jump in the rates, with the slots of its modes. */
export interface Switch {
  op: 'step' | 'floor';
  argument: Node;
  slots: Int32Array;
  domain?: Domain;
}

/** Times at which an event fires: the first, and with a `period` those that follow up to the last. */
export interface Clock {
  /** Unset for the start of the span. */
  first?: ConstantNode;
  period?: ConstantNode;
  last?: ConstantNode;
}

/** One line of events: a single one, or one for each member of a domain. */
export interface EventLine {
  line: number;
  domain?: Domain;
  /** The values of a member's indices, such as `k = 3`. */
  describeMember(member: number): string;
  /** 1 or 0. Unset for a timed event, which has clocks. */
  condition?: Node;
  clocks: Clock[];
  delay: Node;
  priority: Node;
  options: EventOption[];
  /** Slots of the state. One that runs over further indices has the event's members as its fastest axis. */
  assignments: { slots: Int32Array; domain?: Domain; value: Node }[];
}

/** A measure, whose stretch of time is the span unless it has ends of its own. */
export interface LoweredMeasure extends Pick<Measure, 'kind' | 'holdsAtZero'> {
  name: string;
  value: Node;
  from?: ConstantNode;
  to?: ConstantNode;
}

/** A model with its parameters filled in and its families laid out: loops of assignments over flat arrays. */
export interface System {
  graph: Graph;
  parameters: Map<string, number>;
  start: number;
  end: number;
  /** The output points that the model's text asks for. */
  samples?: number;
  size: number;
  slowCount: number;
  /** How many variables have a derivative. Constraints determine the rest. */
  differentialCount: number;
  /** Where the text has the constraint of each slot from `differentialCount` on. */
  constraints: SourcePlace[];
  /** The variables over which errors are measured: the slow ones, or all where none is slow. */
  measured: number[];
  /** The slots that hold a pool, species + Σ weight·partner, in place of their species. Results show the species. */
  pools: { slot: number; partners: { slot: number; weight: ConstantNode }[] }[];
  /** The variables' names by slot. */
  names: string[];
  initial: Float64Array;
  /** What must be computed before the rates and quantities, in order. */
  intermediates: Assignment[];
  intermediateCount: number;
  rates: Rate[];
  quantities: { target: Omit<Access, 'array'>; value: Node }[];
  quantityCount: number;
  outputs: Output[];
  events: EventLine[];
  measures: LoweredMeasure[];
  warnings: string[];
  /** Its model, and a way to lower further expressions of that. They may hold no sum. */
  source: { model: Model; lower(expression: Expression): Node };
  /** Set by `freezeSwitches`. */
  frozen?: { live: System; switches: Switch[]; count: number };
}

/** Whether any variable with a derivative is fast, so that there are layers and orders in ε. */
export const hasFastMotion = ({ slowCount, differentialCount }: System): boolean =>
  slowCount < differentialCount;

/** The derivative itself: the right side over its factor. */
export function derivativeOf(graph: Graph, rate: Rate): Node {
  return graph.mul(rate.value, graph.div(graph.one, rate.factor));
}
