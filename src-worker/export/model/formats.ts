import { InputError } from '../../base/input-error.js';
import {
  MODEL_FORMATS,
  type ModelFormat,
  type ReducedModel,
  type WrittenReduction,
} from '../../reduce/written/types.js';
import { latexOf } from './latex.js';
import { odeOf } from './ode.js';
import { sbmlOf } from './sbml.js';

export const FORMATS: Record<
  ModelFormat,
  { title: string; extension: string; write(reduction: WrittenReduction): string }
> = {
  mgt: { title: 'model text', extension: 'mgt', write: ({ text }) => text },
  sbml: { title: 'SBML', extension: 'xml', write: ({ model }) => sbmlOf(model) },
  ode: { title: 'XPPAUT', extension: 'ode', write: ({ model }) => odeOf(model) },
  latex: { title: 'LaTeX', extension: 'tex', write: ({ model }) => latexOf(model) },
};

export function checkFormat(to: string): void {
  if (!Object.hasOwn(FORMATS, to))
    throw new InputError(`"${to}" is not a format. The formats are ${MODEL_FORMATS.join(', ')}.`);
}

/** The public part of a reduction, with its text in a format. */
export function inFormat(reduction: WrittenReduction, to: ModelFormat): ReducedModel {
  const { order, fast, eliminated, constrained, maxError, notes } = reduction;
  return { text: FORMATS[to].write(reduction), order, fast, eliminated, constrained, maxError, notes };
}
