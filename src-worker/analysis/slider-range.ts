/** The values that are worth trying for a parameter, and their places along a slider. */
import { type Model, childrenOf, type Expression } from '../language/syntax.js';

/** A count sizes or indexes a family. A time scale stands before a derivative, and must stay positive. */
export type ParameterUse = 'count' | 'time-scale' | 'other';

export interface SliderRange {
  from: number;
  to: number;
  /** The slider's places are the whole numbers from 0 to this. */
  steps: number;
  isLogarithmic: boolean;
}

const STEPS_PER_DECADE = 50;
const LINEAR_STEPS = 200;
/** Sizes outside these are thought of in decades. */
const [SMALL, LARGE] = [0.05, 1000];

export function parameterUses(model: Model): Map<string, ParameterUse> {
  const uses = new Map<string, ParameterUse>();
  function visit(expression: Expression, use: ParameterUse): void {
    const isName = expression.kind === 'name';
    const parameter = isName ? model.parameters.get(expression.name) : undefined;
    if (parameter && use !== 'other' && !uses.has(parameter.name)) {
      uses.set(parameter.name, use);
      visit(parameter.value, use);
    }
    for (const child of childrenOf(expression)) visit(child, isName ? 'count' : use);
  }
  for (const { from, to } of model.indices.values()) for (const end of [from, to]) visit(end, 'count');
  for (const { subscripts, factor, value } of [...model.equations.values()].flat()) {
    for (const subscript of subscripts) visit(subscript, 'count');
    if (factor) visit(factor, 'time-scale');
    visit(value, 'other');
  }
  return uses;
}

/** The next of 1, 2, 5, 10, 20, … */
function roundUp(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([1, 2, 5].find((digit) => digit * decade >= size) ?? 10);
}

export function sliderRange(value: number, use: ParameterUse = 'other'): SliderRange {
  const size = Math.abs(value);
  if (use === 'count' && Number.isInteger(value)) {
    const reach = Math.max(10, roundUp(2 * size));
    const from = value > 0 ? 1 : -reach;
    return { from, to: reach, steps: reach - from, isLogarithmic: false };
  }
  if (value === 0) return { from: -1, to: 1, steps: LINEAR_STEPS, isLogarithmic: false };
  const isLogarithmic = use === 'time-scale' || size < SMALL || size >= LARGE;
  const [low, high] = [Math.floor(Math.log10(size)) - 1, Math.ceil(Math.log10(size)) + 1];
  const [near, far] = isLogarithmic ? [10 ** low, 10 ** high] : [0, roundUp(2 * size)];
  const steps = isLogarithmic ? (high - low) * STEPS_PER_DECADE : LINEAR_STEPS;
  return { ...(value > 0 ? { from: near, to: far } : { from: -far, to: 0 - near }), steps, isLogarithmic };
}

/** Rounded to a number that a person would type. */
export function valueAt({ from, to, steps, isLogarithmic }: SliderRange, place: number): number {
  if (isLogarithmic) return Number((from * (to / from) ** (place / steps)).toPrecision(3));
  return Number(((from * (steps - place) + to * place) / steps).toPrecision(10));
}

/** The nearest place; nothing for a value outside the range. */
export function placeOf({ from, to, steps, isLogarithmic }: SliderRange, value: number): number | undefined {
  const share = isLogarithmic ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  const place = Math.round(share * steps);
  return place >= 0 && place <= steps ? place : undefined;
}
