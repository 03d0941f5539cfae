import type { Access, Assignment, Domain, Graph, Node } from './graph.js';

/** The array of variables: the slow ones, the fast ones, then time. */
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

/** A model with its parameters filled in and its families laid out: loops of assignments over flat arrays. */
export interface System {
  graph: Graph;
  parameters: Map<string, number>;
  start: number;
  end: number;
  size: number;
  slowCount: number;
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
  warnings: string[];
  /** Set by `freezeSwitches`. */
  frozen?: { live: System; switches: Switch[]; count: number };
}

/** The derivative itself: the right side over its factor. */
export function derivativeOf(graph: Graph, rate: Rate): Node {
  return graph.mul(rate.value, graph.div(graph.one, rate.factor));
}
