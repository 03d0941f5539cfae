/** The structure of the constraints 0 = h(x, z). The system has index 1 where ∂h/∂z is regular. */
import { listNames } from '../base/format.js';
import { matchRows } from '../base/matching.js';
import { failIn } from '../language/model-error.js';
import { jacobianProgram } from './jacobian.js';
import type { System } from './system.js';

export const INDEX_REMEDY =
  'Only index 1 can be solved: remove a constraint that repeats others, or differentiate one until its variable appears.';

/** "constraint on line 3", or "constraints on lines 3 and 4". Rows count from the first constraint. */
export function constraintsOnLines({ constraints }: System, rows: number[]): string {
  const lines = [...new Set(rows.map((row) => constraints[row].line))].sort((a, b) => a - b).map(String);
  return `constraint${rows.length > 1 ? 's' : ''} on line${lines.length > 1 ? 's' : ''} ${listNames(lines)}`;
}

/**
 * Moves each constraint to the slot of a variable that it contains, whichever it names, so that the diagonal of ∂h/∂z
 * can serve as pivots. Where that cannot be done, the matrix is singular at every state.
 */
export function matchConstraints(system: System): void {
  const { differentialCount: first, constraints, names } = system;
  if (constraints.length === 0) return;
  const { pattern, hasTerm } = jacobianProgram(system, 'constraints');
  const { rowStart, columns, diagonal } = pattern;
  const contained = constraints.map((_, row) => {
    const others = [...columns.subarray(rowStart[row], rowStart[row + 1])].filter((column) => column !== row);
    return hasTerm[diagonal[row]] ? [row, ...others] : others;
  });
  const { columnOf, crowded } = matchRows(contained);
  if (crowded) {
    const [row] = crowded;
    const shared = [...new Set(crowded.flatMap((rival) => contained[rival]))].map((at) => names[first + at]);
    const finding =
      shared.length === 0
        ? `This constraint does not vary with ${names[first + row]}, nor with another constrained variable`
        : `The ${crowded.length} ${constraintsOnLines(system, crowded)} contain only ${listNames(shared)} of the constrained variables`;
    failIn(system.source.model.text)(
      `${finding}, so the system is singular or has an index above 1. ${INDEX_REMEDY}`,
      constraints[row],
    );
  }
  for (const rate of system.rates.filter(({ isConstraint }) => isConstraint))
    rate.slots = (rate.slots as Int32Array).map((slot) => first + columnOf[slot - first]);
  constraints.slice().forEach((place, row) => (constraints[columnOf[row]] = place));
}
