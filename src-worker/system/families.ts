import { MODEL_LIMITS } from '../base/limits.js';
import { runningIndices } from '../language/dependencies.js';
import type { Fail } from '../language/model-error.js';
import type { Model, Equation, Expression } from '../language/syntax.js';

export interface Range {
  from: number;
  count: number;
  periodic: boolean;
}

/** The range of one subscript in one equation's left side. */
export type RangeOf = (subscript: Expression, index: string | undefined) => Range;

const NOBODY = -1;

/**
 * The members that one name stands for, as cells of a box with the last subscript running fastest.
 * A plain name is a family with no subscripts and one cell.
 */
export class Family {
  readonly name: string;
  readonly box: Range[];
  readonly size: number;
  /** Which equation defines each cell. */
  private readonly owners: Int32Array;
  private readonly cells: Map<Equation, number[]>;

  constructor(
    private readonly model: Model,
    readonly equations: Equation[],
    private readonly rangeOf: RangeOf,
    private readonly fail: Fail,
  ) {
    this.name = equations[0].name;
    const extents = equations.map((equation) => this.extentOf(equation));
    this.box = extents[0].map((_, axis) => {
      const ranges = extents.map((extent) => extent[axis]);
      const ring = ranges.find((range) => range.periodic);
      const from = ranges.reduce((least, range) => Math.min(least, range.from), Infinity);
      const end = ranges.reduce((most, range) => Math.max(most, range.from + range.count), -Infinity);
      return ring ?? { from, count: end - from, periodic: false };
    });
    this.size = this.box.reduce((size, range) => size * range.count, 1);
    if (this.size > MODEL_LIMITS.variables) {
      fail(
        `"${this.name}" has ${this.size} members; the limit is ${MODEL_LIMITS.variables}.`,
        equations[0].at,
      );
    }
    this.owners = this.assign(equations);
    this.cells = this.distribute(equations, this.owners);
  }

  /** The cells that each of these equations defines, once more specific ones have taken theirs. */
  distribute(equations: Equation[], owners = this.assign(equations)): Map<Equation, number[]> {
    const cells = equations.map((): number[] => []);
    owners.forEach((owner, cell) => cells[owner]?.push(cell));
    return new Map(equations.map((equation, position) => [equation, cells[position]]));
  }

  cellsOf(equation: Equation): number[] {
    return this.cells.get(equation) ?? [];
  }

  ownerOf(cell: number): Equation | undefined {
    return this.equations[this.owners[cell]];
  }

  /** The cell with these subscripts, wrapped where the family is periodic; negative outside the box. */
  cellAt(subscriptAt: (axis: number) => number): number {
    let cell = 0;
    for (let axis = 0; axis < this.box.length; axis++) {
      const { from, count, periodic } = this.box[axis];
      let offset = subscriptAt(axis) - from;
      if (periodic) offset = ((offset % count) + count) % count;
      if (!Number.isInteger(offset) || offset < 0 || offset >= count) return NOBODY;
      cell = cell * count + offset;
    }
    return cell;
  }

  subscriptOf(cell: number, axis: number): number {
    let rest = cell;
    for (let inner = this.box.length - 1; inner > axis; inner--)
      rest = Math.floor(rest / this.box[inner].count);
    return this.box[axis].from + (rest % this.box[axis].count);
  }

  memberName(cell: number): string {
    if (this.box.length === 0) return this.name;
    return `${this.name}[${this.box.map((_, axis) => this.subscriptOf(cell, axis)).join()}]`;
  }

  private extentOf(equation: Equation): Range[] {
    const indices = runningIndices(this.model, equation);
    return equation.subscripts.map((subscript, axis) => this.rangeOf(subscript, indices[axis]));
  }

  private assign(equations: Equation[]): Int32Array {
    const owners = new Int32Array(this.size).fill(NOBODY);
    const generality = equations.map(
      (equation) => runningIndices(this.model, equation).filter(Boolean).length,
    );
    const specificFirst = [...equations.keys()].sort((a, b) => generality[a] - generality[b]);
    for (const position of specificFirst) {
      const equation = equations[position];
      const extent = this.extentOf(equation);
      const strides = extent.map((_, axis) =>
        extent.slice(axis + 1).reduce((size, { count }) => size * count, 1),
      );
      const members = extent.length === 0 ? 1 : strides[0] * extent[0].count;
      for (let member = 0; member < members; member++) {
        const at = (axis: number): number =>
          extent[axis].from + (Math.floor(member / strides[axis]) % extent[axis].count);
        const cell = this.cellAt(at);
        if (cell < 0)
          this.fail(`${this.name}[${extent.map((_, axis) => at(axis))}] does not exist.`, equation.at);
        const rival = owners[cell];
        if (rival === NOBODY) owners[cell] = position;
        else if (generality[rival] === generality[position]) {
          this.fail(
            `${this.memberName(cell)} is already defined on line ${equations[rival].at.line}.`,
            equation.at,
          );
        }
      }
    }
    return owners;
  }
}
