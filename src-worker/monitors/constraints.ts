/** Constraints that stop determining their variables. */
import type { Diagnostic } from '../base/types.js';
import type { Kernels } from '../compile/kernels.js';
import type { Block } from '../linalg/block-lu.js';
import { valuesOf } from '../solvers/core/consistency.js';
import { Constraints, type ConstraintFault } from '../solvers/core/constraints.js';
import { NumericalFailure, type Position, type Stepper } from '../solvers/core/stepper.js';
import { constraintsOnLines } from '../system/constraints.js';
import type { Monitor } from './monitor.js';

/** They place a singular point to a billionth of the step. */
const HALVINGS = 30;
/** A probe past a breakdown doubles its length so many times. */
const DOUBLINGS = 30;
/** How far to probe past a change of sign, as a share of the time: a step may have ended on a fold. */
const JUST_PAST = 1e-6;

function troubleAt(
  { system }: Kernels,
  { kind, rows }: ConstraintFault,
  { time, state }: Position,
): Diagnostic {
  const ending = rows.length > 1 ? '' : 's';
  const where = `here, at ${valuesOf(system, rows, state)}`;
  const [finding, remedy] = {
    'no value': [
      `${rows.length > 1 ? 'have' : 'has'} no finite value just past ${where}.`,
      'Look for a division by zero, or a root or logarithm of a negative number.',
    ],
    singular: [
      `turn${ending} singular ${where}: two roots cross, or one passes through infinity.`,
      'The model does not say how to go on. End the run earlier, or rewrite the constraint so that it has one simple root.',
    ],
    'no root': [
      `turn${ending} singular ${where}: the root that the run has followed ends, as at a fold.`,
      `End the run earlier. If the variable should jump to another root, give it a fast equation, eps*y' = …, and use auto.`,
    ],
  }[kind];
  const cause = `The ${constraintsOnLines(system, rows)} ${finding}`;
  return { kind: 'constraint', time: system.start + time, cause, remedy };
}

/** The sign of each block's determinant, which cannot change along a solution of index 1. */
function signsAt(kernels: Kernels, constraints: Constraints, position: Position): number[] {
  const { blocks, jacobian } = constraints;
  constraints.load(position);
  kernels.differentiate(jacobian);
  return blocks.map((block) => (block.factor(jacobian.values) ? block.determinant().sign : 0));
}

const flippedIn = (before: number[], after: number[]): number =>
  before.findIndex((sign, i) => sign * after[i] < 0);

/** Whether it is the constraints that end a solution within `reach` of a position. Their root is followed along its tangent. */
export function findConstraintFault(kernels: Kernels, from: Position, reach: number): Diagnostic | undefined {
  const constraints = Constraints.of(kernels);
  if (!constraints) return undefined;
  const signs = signsAt(kernels, constraints, from);
  kernels.allRates();
  const slope = kernels.rates.slice(0, kernels.system.differentialCount);
  if (!slope.every(Number.isFinite)) return undefined;
  const state = from.state.slice();
  let flipped: Block | undefined;
  for (let left = DOUBLINGS; left >= 0; left--) {
    const length = reach / 2 ** left;
    slope.forEach((rate, i) => (state[i] = from.state[i] + length * rate));
    const probe = { time: from.time + length, state };
    const fault = constraints.restore(probe, true);
    if (fault)
      return troubleAt(kernels, fault.kind === 'singular' ? { ...fault, kind: 'no root' } : fault, from);
    // At a fold round-off alone can turn the sign, so the probe goes on.
    flipped ??= constraints.blocks[flippedIn(signs, signsAt(kernels, constraints, probe))];
  }
  return flipped && troubleAt(kernels, { kind: 'singular', rows: flipped.rows }, from);
}

/** Ends a run that has stepped across a singular point of its constraints, which no solver need notice. */
export class ConstraintMonitor implements Monitor {
  private readonly state: Float64Array;
  private time = 0;
  private signs: number[] | undefined;

  private constructor(
    private readonly kernels: Kernels,
    private readonly constraints: Constraints,
  ) {
    this.state = kernels.system.initial.slice();
  }

  /** None where nothing can happen. */
  static of(kernels: Kernels): Monitor[] {
    const constraints = kernels.system.constraints.length > 0 ? Constraints.of(kernels.frozen) : undefined;
    return constraints && !constraints.jacobian.isConstant
      ? [new ConstraintMonitor(kernels.frozen, constraints)]
      : [];
  }

  inspect(stepper: Stepper): void {
    const { constraints, state } = this;
    const signsThen = (time: number): number[] => {
      stepper.interpolate(time, state);
      return signsAt(this.kernels, constraints, { time, state });
    };
    let [from, to] = [this.time, stepper.time];
    this.time = to;
    // A jump may change the signs, so with switches each step is judged by itself.
    const before = (this.kernels.system.frozen ? undefined : this.signs) ?? signsThen(from);
    const after = signsThen(to);
    this.signs = after.map((sign, i) => sign || before[i]);
    const flipped = flippedIn(before, after);
    if (flipped < 0) return;
    for (let left = HALVINGS; left > 0; left--) {
      const middle = (from + to) / 2;
      if (signsThen(middle)[flipped] === before[flipped]) from = middle;
      else to = middle;
    }
    stepper.interpolate(from, state);
    const { system } = this.kernels;
    const which = constraintsOnLines(system, constraints.blocks[flipped].rows);
    throw new NumericalFailure(
      findConstraintFault(this.kernels, { time: from, state }, JUST_PAST * to) ?? {
        kind: 'constraint',
        time: system.start + from,
        cause: `A step has jumped to another root of the ${which}, where two come close.`,
        remedy: 'Use a shorter step or a tighter tolerance, or radau.',
      },
    );
  }
}
