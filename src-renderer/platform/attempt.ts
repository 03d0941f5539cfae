import { InputError } from '../../src-worker/base/input-error.js';

export type ValueOrProblem<Value> =
  { value: Value; problem?: undefined } | { value?: undefined; problem: string };

/** Turns the engine's refusal of the user's input into words to show beside it. */
export function attempt<Value>(action: () => Value): ValueOrProblem<Value> {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message.split('\n')[0] };
    throw error;
  }
}
