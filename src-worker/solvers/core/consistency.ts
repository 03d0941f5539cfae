/** Consistent states at the start and after a jump. They are solved with the switches live, since those may depend on them. */
import { formatNumber, listNames } from '../../base/format.js';
import type { Diagnostic } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { failIn } from '../../language/model-error.js';
import { INDEX_REMEDY, constraintsOnLines } from '../../system/constraints.js';
import type { System } from '../../system/system.js';
import { NumericalFailure, type Position } from './stepper.js';
import { Constraints, type ConstraintFault } from './constraints.js';

/** The states about the start, by their relative distance, at which a block must be singular to be so everywhere. */
const TRIAL_SHIFTS = [1e-3, 0.3, -0.3, 3];
const MAX_VALUES_SHOWN = 4;

/** "y = 1.2 and z = 0". */
export function valuesOf({ names, differentialCount }: System, rows: number[], state: Float64Array): string {
  const slots = rows.slice(0, MAX_VALUES_SHOWN).map((row) => differentialCount + row);
  return listNames(slots.map((slot) => `${names[slot]} = ${formatNumber(state[slot], 3)}`));
}

function findingOf(system: System, { kind, rows }: ConstraintFault, state: Float64Array): string {
  const [is, has] = rows.length > 1 ? ['are', 'have'] : ['is', 'has'];
  const finding = {
    'no value': `${has} no finite value at`,
    singular: `${is} singular at`,
    'no root': `${has} no root that Newton's method finds from`,
  }[kind];
  return `${constraintsOnLines(system, rows)} ${finding} ${valuesOf(system, rows, state)}`;
}

/** Replaces the guesses in the system's initial state by their roots, or says why not. A singular system is bad input. */
export function startConsistently({ live, system }: Kernels): Diagnostic | undefined {
  const constraints = Constraints.of(live);
  if (!constraints) return undefined;
  const { initial, start, end } = system;
  const unsolved = constraints.restore({ time: 0, state: initial });
  constraints.load({ time: 0, state: initial });
  const singular = constraints.findSingular();
  const isSingularAt = (shift: number): boolean => {
    const irregular = (slot: number): number => shift * (1.5 + Math.sin(1 + slot * slot));
    const beside = initial.map((value, slot) => value + irregular(slot) * (Math.abs(value) || 1));
    // The guess may lie far out, where a function has gone flat.
    const small = beside.map((value, slot) => (slot < system.differentialCount ? value : irregular(slot)));
    return [beside, small].every((state) => {
      constraints.load({ time: Math.min(1, Math.abs(shift)) * (end - start), state });
      return constraints.findSingular() === singular;
    });
  };
  if (singular && unsolved?.kind !== 'no value' && TRIAL_SHIFTS.every(isSingularAt)) {
    const { rows } = singular;
    const variables = listNames(rows.map((row) => system.names[system.differentialCount + row]));
    failIn(system.source.model.text)(
      `The ${constraintsOnLines(system, rows)} cannot determine ${variables}: the Jacobian is singular at the start and all around it. ${INDEX_REMEDY}`,
      system.constraints[rows[0]],
    );
  }
  const fault = unsolved ?? (singular && { kind: 'singular' as const, rows: singular.rows });
  if (!fault) return undefined;
  const name = system.names[system.differentialCount + fault.rows[0]];
  return {
    kind: 'constraint',
    time: start,
    cause: `There is no consistent start: the ${findingOf(system, fault, initial)}.`,
    remedy: `Give a first guess nearer to a simple root, as in ${name}(0) = …, and check that the other initial values allow one.`,
  };
}

/** Solves the constraints anew where a switch or an event has changed them. */
export class ConstraintWatch {
  constructor(
    private readonly system: System,
    private readonly constraints: Constraints,
  ) {}

  static of({ live }: Kernels): ConstraintWatch | undefined {
    const constraints = Constraints.of(live);
    return constraints && new ConstraintWatch(live.system, constraints);
  }

  settle(here: Position): void {
    const fault = this.constraints.restore(here);
    if (!fault) return;
    throw new NumericalFailure({
      kind: 'constraint',
      time: this.system.start + here.time,
      cause: `After the switch or event here, the ${findingOf(this.system, fault, here.state)}.`,
      remedy: 'Check that there is a root beyond the jump, or make the jump smaller or smooth.',
    });
  }
}
