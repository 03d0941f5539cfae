import type { Expression, Trigger } from '../../language/syntax.js';

export const MODEL_FORMATS = ['mgt', 'sbml', 'ode', 'latex'] as const;
export type ModelFormat = (typeof MODEL_FORMATS)[number];

export interface ReduceOptions {
  /** The order in ε: 0, which is the default, or 1. */
  order?: number;
  /** By default `mgt`. */
  to?: ModelFormat;
}

/** A model without its fast variables. */
export interface ReducedModel {
  /** In the format that was asked for. Its header states the assumption and the error. */
  text: string;
  order: number;
  /** The variables and reactions that were taken to be fast. */
  fast: string[];
  /** The variables that no longer have a differential equation. */
  eliminated: string[];
  /** Those of them that have no closed form, and follow from constraints. */
  constrained: string[];
  /** Of the written model against the full one, after the initial layer, as a share of a variable's largest size. */
  maxError: number;
  /** What was chosen for the caller, or is doubtful, each as a sentence. */
  notes: string[];
}

/** With what the other formats are written from. */
export interface WrittenReduction extends ReducedModel {
  model: WrittenModel;
}

export interface Definition {
  name: string;
  value: Expression;
}

export interface ScalarEvent {
  trigger: Trigger;
  priority?: Expression;
  assignments: Definition[];
}

/** A model with no families, functions or reactions. A parameter follows those that it uses. */
export interface ScalarModel {
  parameters: Definition[];
  /** Parameters that the reduction has made: conserved totals and the constants of rate laws. */
  constants: Definition[];
  variables: { name: string; rate: Expression; initial: Expression }[];
  /** 0 = `residual` decides `name`. `ownGuess` is that variable's initial value in the full model. */
  constraints: { name: string; residual: Expression; guess: Expression; ownGuess?: Expression }[];
  /** What the reduction has made has `isNew`, and what the results show of it `isShown`. */
  quantities: (Definition & { isNew: boolean; isShown: boolean })[];
  events: ScalarEvent[];
  time: { from: Expression; to: Expression; samples?: number };
}

export interface WrittenModel extends ScalarModel {
  /** The title, then paragraphs. */
  header: string[];
  /** Every parameter's value and every variable's initial one. */
  values: Record<string, number>;
  start: number;
  end: number;
}
