/** LU factorisations of small independent blocks, written out as programs. Equal blocks share a loop. */
import { Graph, type Assignment, type Node } from '../system/graph.js';
import { JACOBIAN, type Pattern } from '../system/jacobian.js';
import { loadAt, storeAt, type Place } from '../system/vector-code.js';
import { structureOf } from './structure.js';

export const [FACTORS, GROWTH, RESIDUAL, CORRECTION] = ['factors', 'growth', 'residual', 'correction'];

/** Beyond this for each block that shares the code, or beyond the totals, `tabledLu` is about as fast and compiles sooner. */
const MAX_OPERATIONS_PER_BLOCK = 150;
const [MAX_OPERATIONS, MAX_ENTRIES] = [3000, 9000];
/** Makes a pivot that has lost every digit count as growth. */
export const CANCELLATION_WEIGHT = 1e-8;

export interface BlockPrograms {
  /** Also leaves each block's growth, which is large or NaN where pivots on the diagonal will not do. */
  factor: Assignment[];
  /** From the residual to the correction. */
  solve: Assignment[];
  factorCount: number;
  blockCount: number;
}

/** Nothing if the blocks are too large. The vectors begin at the slot `first`. */
export function blockPrograms(pattern: Pattern, first: number, parts = 1): BlockPrograms | undefined {
  const { blocks } = structureOf(pattern);
  const sharing = blocks.length / Math.max(1, parts / 2);
  const limit = Math.min(MAX_OPERATIONS, MAX_OPERATIONS_PER_BLOCK * sharing);
  if (blocks.some(({ length }) => 2 * length > limit)) return undefined;
  const writer = new BlockWriter(pattern, first, limit);
  return equalBlocks(pattern).every((blocks) => writer.add(blocks)) ? writer.programs : undefined;
}

/** Sets of blocks with the same pattern, each block as its rows in the order of elimination. */
function equalBlocks(pattern: Pattern): Int32Array[][] {
  const { order, blocks } = structureOf(pattern);
  const stepOf = new Int32Array(pattern.size);
  const classes = new Map<string, Int32Array[]>();
  let start = 0;
  for (const { length } of blocks) {
    const rows = order.subarray(start, (start += length));
    rows.forEach((row, step) => (stepOf[row] = step));
    const stepsIn = (row: number): number[] => Array.from(columnsOf(pattern, row), (at) => stepOf[at]);
    const key = Array.from(rows, (row) => stepsIn(row).join()).join(';');
    if (!classes.has(key)) classes.set(key, []);
    classes.get(key)?.push(rows);
  }
  return [...classes.values()];
}

const columnsOf = ({ rowStart, columns }: Pattern, row: number): Int32Array =>
  columns.subarray(rowStart[row], rowStart[row + 1]);

/** A row of the factors by column: L, then the inverted pivot, then U over its pivot. */
type Row = Map<number, Node>;

class BlockWriter {
  readonly programs: BlockPrograms = { factor: [], solve: [], factorCount: 0, blockCount: 0 };
  private readonly graph = new Graph();
  private operations = 0;
  private entries = 0;

  constructor(
    private readonly pattern: Pattern,
    private readonly first: number,
    private readonly maxOperations: number,
  ) {}

  add(blocks: Int32Array[]): boolean {
    const { graph, pattern, programs } = this;
    const [rows] = blocks;
    for (const row of rows) this.entries += columnsOf(pattern, row).length;
    if ((this.operations += rows.length) > this.maxOperations || this.entries > MAX_ENTRIES) return false;
    const domain = blocks.length > 1 ? { count: blocks.length } : undefined;
    const place = (slotOf: (block: Int32Array, member: number) => number): Place => ({
      slots: Int32Array.from(blocks, slotOf),
      domain,
    });
    const matrix = Array.from(rows, (row, step): Row => {
      const entries = Array.from(columnsOf(pattern, row), (column, position): [number, Node] => [
        rows.indexOf(column),
        loadAt(
          graph,
          JACOBIAN,
          place((block) => pattern.rowStart[block[step]] + position),
        ),
      ]);
      return new Map(entries);
    });
    const before = this.operations;
    const growth = this.eliminate(matrix);
    if (!growth || this.operations - before > MAX_OPERATIONS_PER_BLOCK * blocks.length) return false;
    programs.factor.push(
      storeAt(
        GROWTH,
        place(() => programs.blockCount++),
        growth,
      ),
    );
    for (const row of matrix) {
      for (const [column, value] of row) {
        const stored = place(() => programs.factorCount++);
        programs.factor.push(storeAt(FACTORS, stored, value));
        row.set(column, loadAt(graph, FACTORS, stored));
      }
    }
    this.substitute(
      matrix,
      matrix.map((_, step) => place((block) => this.first + block[step])),
    );
    return true;
  }

  /** Factors in place. The growth is measured on the diagonal, where the variables' units cancel. */
  private eliminate(matrix: Row[]): Node | undefined {
    const { graph } = this;
    const size = (node: Node): Node => graph.apply('magnitude', node);
    let growth = graph.zero;
    for (const [step, row] of matrix.entries()) {
      const diagonal = row.get(step) as Node;
      let updates = graph.zero;
      for (let earlier = 0; earlier < step; earlier++) {
        const multiplier = row.get(earlier);
        if (!multiplier) continue;
        for (const [column, upper] of matrix[earlier]) {
          if (column <= earlier) continue;
          const update = graph.mul(multiplier, upper);
          row.set(column, graph.sub(row.get(column) ?? graph.zero, update));
          if (column === step) updates = graph.add(updates, size(update));
          if (++this.operations > this.maxOperations) return undefined;
        }
      }
      const inverse = graph.div(graph.one, row.get(step) as Node);
      for (const [column, value] of row) if (column > step) row.set(column, graph.mul(value, inverse));
      row.set(step, inverse);
      const cancellation = graph.mul(graph.constant(CANCELLATION_WEIGHT), size(graph.mul(diagonal, inverse)));
      growth = graph.add(growth, graph.add(graph.div(updates, size(diagonal)), cancellation));
    }
    return growth;
  }

  private substitute(factors: Row[], places: Place[]): void {
    const { graph } = this;
    const unknowns = places.map((place) => loadAt(graph, RESIDUAL, place));
    const reduced = (step: number, side: number): Node =>
      [...factors[step]]
        .filter(([column]) => side * (column - step) > 0)
        .sort(([a], [b]) => side * (b - a))
        .reduce(
          (rest, [column, factor]) => graph.sub(rest, graph.mul(factor, unknowns[column])),
          unknowns[step],
        );
    factors.forEach((row, step) => (unknowns[step] = graph.mul(reduced(step, -1), row.get(step) as Node)));
    for (let step = factors.length - 1; step >= 0; step--) unknowns[step] = reduced(step, 1);
    this.programs.solve.push(...places.map((place, step) => storeAt(CORRECTION, place, unknowns[step])));
  }
}
