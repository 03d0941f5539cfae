import { readFileSync } from 'node:fs';
import { JACOBIAN, jacobianProgram } from '../../src-worker/system/jacobian.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { RATES, rateAssignments, withIntermediates } from '../../src-worker/system/program.js';
import { INTERMEDIATES, STATE, type System } from '../../src-worker/system/system.js';
import type { Problem } from '../../src-worker/base/types.js';
import { interpret } from './interpret.js';

export const exampleText = (name: string): string =>
  readFileSync(new URL(`../../examples/${name}.mgt`, import.meta.url), 'utf8');

export const lower = (model: string, rest: Partial<Problem> = {}): System =>
  lowerProblem({ model, parameters: {}, ...rest });

/** Filled with NaN, so that a slot which is read before it is written shows. */
export const unwritten = (length: number): Float64Array => new Float64Array(length).fill(NaN);

export const inputsOf = (system: System, state: ArrayLike<number>, t = 0) => ({
  [STATE]: Float64Array.from([...Array.from(state), t]),
  [INTERMEDIATES]: unwritten(system.intermediateCount),
});

export function ratesAt(system: System, state: ArrayLike<number> = system.initial, t = 0): number[] {
  const rates = unwritten(system.size);
  const program = withIntermediates(system, rateAssignments(system, 'all'));
  interpret(program, { ...inputsOf(system, state, t), [RATES]: rates });
  return [...rates];
}

/** The derivatives at the initial values, by name. */
export function initialRates(model: string, rest?: Partial<Problem>): Record<string, number> {
  const system = lower(model, rest);
  return Object.fromEntries(ratesAt(system).map((rate, slot) => [system.names[slot], rate]));
}

/** The variables and quantities at the initial values, by name. */
export function initialOutputs(model: string, rest?: Partial<Problem>): Record<string, number> {
  const system = lower(model, rest);
  const quantities = unwritten(system.quantityCount);
  const program = system.quantities.map(({ target, value }) => ({
    target: { ...target, array: 'quantities' },
    value,
  }));
  interpret(withIntermediates(system, program), { ...inputsOf(system, system.initial), quantities });
  return Object.fromEntries(
    system.outputs.map(({ name, role, slot }) => [
      name,
      (role === 'quantity' ? quantities : system.initial)[slot],
    ]),
  );
}

/** The symbolic Jacobian as a dense matrix. */
export function jacobianAt(
  system: System,
  state: ArrayLike<number>,
  part: 'fast' | 'all' = 'all',
  t = 0,
): number[][] {
  const { pattern, assignments, length } = jacobianProgram(system, part);
  const entries = unwritten(length);
  interpret(assignments, { ...inputsOf(system, state, t), [JACOBIAN]: entries });
  return Array.from({ length: pattern.size }, (_, row) => {
    const dense = new Array<number>(pattern.size).fill(0);
    for (let entry = pattern.rowStart[row]; entry < pattern.rowStart[row + 1]; entry++) {
      dense[pattern.columns[entry]] = entries[entry];
    }
    return dense;
  });
}
