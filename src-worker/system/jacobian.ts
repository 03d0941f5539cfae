import { InputError } from '../base/input-error.js';
import { gradientsOf, zeroOrProduct } from './derivatives.js';
import { memberOf, type Access, type Assignment, type LoadNode, type Node } from './graph.js';
import { MODEL_LIMITS } from '../base/limits.js';
import { RATES, membersOf, rateAssignments, withIntermediates, type Part } from './program.js';
import { INTERMEDIATES, STATE, type System } from './system.js';

export const JACOBIAN = 'jacobian';

/** The structure of a square sparse matrix by rows, columns ascending. The diagonal is always present. */
export interface Pattern {
  size: number;
  rowStart: Int32Array;
  columns: Int32Array;
  /** The place of each row's diagonal entry. */
  diagonal: Int32Array;
}

export function patternOf(rowStart: Int32Array, columns: Int32Array): Pattern {
  const size = rowStart.length - 1;
  const diagonal = new Int32Array(size).map((_, row) => columns.indexOf(row, rowStart[row]));
  return { size, rowStart, columns, diagonal };
}

export interface JacobianProgram {
  pattern: Pattern;
  /** They leave the entries, in the pattern's order, at the start of their array; the rest is scratch. */
  assignments: Assignment[];
  length: number;
  /** Whether the equations have a term for each entry. Only a diagonal one may have none. */
  hasTerm: Uint8Array;
}

/** The derivative of one assignment with respect to one of its loads. */
interface Partial {
  target: Access;
  source: Access;
  slope: Node;
}

/** The symbolic Jacobian of the whole system, or of one part with respect to its own variables. */
export function jacobianProgram(system: System, part: Exclude<Part, 'slow'>): JacobianProgram {
  const { graph } = system;
  const first = { all: 0, fast: system.slowCount, constraints: system.differentialCount }[part];
  const size = system.size - first;
  const isColumn = (slot: number): boolean => slot >= first && slot < system.size;
  const isInput = ({ access: { array, slots } }: LoadNode): boolean =>
    array === INTERMEDIATES ||
    (array === STATE && (typeof slots === 'number' ? isColumn(slots) : slots.some(isColumn)));

  const program = withIntermediates(system, rateAssignments(system, part));
  const gradients = gradientsOf(
    graph,
    program.map(({ value }) => value),
    isInput,
  );
  const partials = program.flatMap(({ target, value }) =>
    [...(gradients.get(value) ?? [])]
      .filter(([, slope]) => slope !== graph.zero)
      .map(([load, slope]): Partial => ({ target, source: load.access, slope })),
  );

  // Intermediates get rows of their own, below the variables', which the chain rule then draws on.
  const rowOf = (access: Access, member: number): number =>
    memberOf(access.slots, member) + (access.array === RATES ? -first : size);
  const rows = findRows(partials, size, system.intermediateCount, rowOf, (slot) =>
    isColumn(slot) ? slot - first : -1,
  );
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, index) => (rowStart[index + 1] = rowStart[index] + row.length));
  const entryAt = (row: number, column: number): number => rowStart[row] + positionIn(rows[row], column);
  const discard = rowStart[rows.length];
  let length = discard + 1;

  const writes = new EntryWrites(discard);
  for (const { target, source, slope } of partials) {
    const members = new Int32Array(membersOf(target));
    if (source.array === STATE) {
      const slots = members.map((_, member) => {
        const slot = memberOf(source.slots, member);
        return isColumn(slot) ? entryAt(rowOf(target, member), slot - first) : discard;
      });
      writes.add({ array: JACOBIAN, slots, domain: target.domain }, slope);
      continue;
    }
    const [into, factors, from]: number[][] = [[], [], []];
    members.forEach((_, member) => {
      const inner = rowOf(source, member);
      rows[inner].forEach((column, position) => {
        into.push(entryAt(rowOf(target, member), column));
        factors.push(length + member);
        from.push(rowStart[inner] + position);
      });
    });
    if (into.length === 0) continue;
    const stored = members.map(() => length++);
    writes.assignments.push({
      target: { array: JACOBIAN, slots: stored, domain: target.domain },
      value: slope,
    });
    const domain = into.length > 1 ? { count: into.length } : undefined;
    const entries = (slots: number[]): Access & { slots: Int32Array } => ({
      array: JACOBIAN,
      slots: Int32Array.from(slots),
      domain,
    });
    writes.add(entries(into), zeroOrProduct(graph, graph.load(entries(factors)), graph.load(entries(from))));
  }

  const columns = new Int32Array(rowStart[size]);
  for (let row = 0; row < size; row++) columns.set(rows[row], rowStart[row]);
  return {
    pattern: patternOf(rowStart.slice(0, size + 1), columns),
    assignments: withIntermediates(system, writes.finish(graph.zero)),
    length,
    hasTerm: writes.isWritten,
  };
}

function findRows(
  partials: Partial[],
  size: number,
  intermediateCount: number,
  rowOf: (access: Access, member: number) => number,
  columnOf: (slot: number) => number,
): Int32Array[] {
  const rows = Array.from({ length: size + intermediateCount }, (_, row) => (row < size ? [row] : []));
  let entries = 0;
  for (const { target, source } of partials) {
    for (let member = 0; member < membersOf(target); member++) {
      const columns =
        source.array === STATE ? [columnOf(memberOf(source.slots, member))] : rows[rowOf(source, member)];
      const row = rows[rowOf(target, member)];
      for (const column of columns) if (column >= 0) row.push(column);
      if ((entries += columns.length) > MODEL_LIMITS.terms) {
        throw new InputError(
          `The model's Jacobian has more than ${MODEL_LIMITS.terms} entries. Make its families smaller.`,
        );
      }
    }
  }
  return rows.map((row) =>
    Int32Array.from(row)
      .sort()
      .filter((column, i, all) => i === 0 || column !== all[i - 1]),
  );
}

function positionIn(sorted: Int32Array, value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds terms to entries, storing the first term of each outright so that few entries need clearing. */
class EntryWrites {
  readonly assignments: Assignment[] = [];
  readonly isWritten: Uint8Array;
  private readonly toClear: number[] = [];

  constructor(private readonly discard: number) {
    this.isWritten = new Uint8Array(discard + 1);
  }

  add(target: Access & { slots: Int32Array }, value: Node): void {
    const fresh: number[] = [];
    let accumulate = false;
    for (const slot of target.slots) {
      if (slot === this.discard) continue;
      if (this.isWritten[slot]) accumulate = true;
      else fresh.push(slot);
      this.isWritten[slot] = 1;
    }
    if (accumulate) for (const slot of fresh) this.toClear.push(slot);
    this.assignments.push({ target, value, accumulate: accumulate ? 'add' : undefined });
  }

  finish(zero: Node): Assignment[] {
    // A diagonal entry is in the pattern even where no term adds to it.
    for (let slot = 0; slot < this.discard; slot++) if (!this.isWritten[slot]) this.toClear.push(slot);
    const slots = Int32Array.from(this.toClear);
    if (slots.length === 0) return this.assignments;
    const domain = slots.length > 1 ? { count: slots.length } : undefined;
    return [{ target: { array: JACOBIAN, slots, domain }, value: zero }, ...this.assignments];
  }
}
