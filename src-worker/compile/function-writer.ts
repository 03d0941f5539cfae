import { memberOf, reachable, type Access, type Assignment, type Node } from '../system/graph.js';
import type { Operation } from '../system/operations.js';
import {
  PAIR,
  SINGLE,
  hasPairForm,
  isZero,
  laneOf,
  numberCode,
  type Address,
  type InstructionSet,
} from './instructions.js';
import { RunPlan } from './runs.js';
import {
  Bytes,
  TYPE,
  doWhile,
  getLocal,
  i32,
  returnIf,
  setLocal,
  whileDo,
  type Code,
  type ValueType,
} from './wasm.js';
import type { Workspace } from './workspace.js';

/** The workspace arrays for which a program's array names stand. */
export type Arrays = Record<string, Float64Array>;

/** Engines refuse a function with 50,000 locals. Further values are kept in memory. */
const MAX_LOCALS = 40_000;

/** A loop of up to this many values spends much of its time on counting, so its body is written out several times. */
const [SHORT_LOOP, UNROLLING] = [24, 4];

const ORIGIN = i32.constant(0);
const fixedAddress = (offset: number): Address => ({ pointer: ORIGIN, offset, stride: 0 });

/** Writes assignments into the body of one function. In each stage, a load is read once, at its first use. */
export class FunctionWriter {
  readonly locals: ValueType[] = [];
  readonly body = new Bytes();
  isCalling = false;
  private readonly scalars = new Map<Node, Code>();
  /** What was last stored at an address, so that reading it back needs no trip through memory. */
  private readonly stored = new Map<number, Code>();

  constructor(
    private readonly workspace: Workspace,
    private readonly arrays: Arrays,
  ) {}

  newLocal(type: ValueType): number {
    return this.locals.push(type) - 1;
  }

  beginStage(): void {
    this.scalars.clear();
  }

  call(code: Code): void {
    this.isCalling = true;
    this.body.push(code);
    this.stored.clear();
  }

  stopUnless(condition: Node): void {
    this.compute([condition]);
    this.body.push(returnIf(isZero(this.known(condition))));
  }

  /** Writes one single assignment, or a group that shares a loop. */
  write(group: Assignment[]): void {
    const nodes = this.compute(group.map(({ value }) => value));
    const members = group[0].target.domain?.count;
    if (members === undefined) this.put(group[0].target, this.known(group[0].value), group[0].accumulate);
    else this.loop(group, nodes, members);
  }

  /** Computes the single numbers that the values need, and returns the nodes that are left for a loop. */
  private compute(values: Node[]): Node[] {
    const nodes = reachable(values, (node) => this.scalars.has(node));
    for (const node of nodes) {
      this.isCalling ||= node.args.length > 0 && !hasPairForm(node.op as Operation);
      if (!node.domain) this.scalars.set(node, this.scalar(node));
    }
    return nodes.filter((node) => node.domain);
  }

  private addressOf({ array, slots }: Access): number {
    return this.arrays[array].byteOffset + 8 * memberOf(slots, 0);
  }

  private known(node: Node): Code {
    return this.scalars.get(node) as Code;
  }

  private scalar(node: Node): Code {
    if (node.op === 'constant') {
      const { parametric } = node;
      return parametric ? this.read(this.workspace.addressOf(parametric)) : numberCode(node.value as number);
    }
    if (node.op === 'load') return this.read(this.addressOf(node.access));
    return this.keep(
      SINGLE.apply(
        node.op,
        node.args.map((arg) => this.known(arg)),
      ),
    );
  }

  private read(address: number): Code {
    return this.stored.get(address) ?? this.keep(SINGLE.load(fixedAddress(address)));
  }

  private keep(value: Code, instructions = SINGLE, body = this.body): Code {
    if (this.locals.length < MAX_LOCALS) {
      const local = this.newLocal(instructions.type);
      body.push(setLocal(local, value));
      return getLocal(local);
    }
    const spill = { ...fixedAddress(this.workspace.numbers(2).byteOffset), stride: 8 };
    body.push(instructions.store(spill, value));
    return instructions.load(spill);
  }

  private put(target: Access, term: Code, accumulate: Assignment['accumulate']): void {
    const address = this.addressOf(target);
    const result = accumulate ? this.keep(SINGLE.apply(accumulate, [this.read(address), term])) : term;
    this.body.push(SINGLE.store(fixedAddress(address), result));
    this.stored.set(address, result);
  }

  private loop(group: Assignment[], nodes: Node[], members: number): void {
    const plan = new RunPlan(members);
    const pointerLocals: number[] = [];
    const follow = (start: number, slots?: Access['slots']): Address => {
      const { pointer, offset, stride } = plan.follow(slots);
      const local = (pointerLocals[pointer] ??= this.newLocal(TYPE.i32));
      return { pointer: getLocal(local), offset: start + offset, stride };
    };
    const followAccess = ({ array, slots }: Access): Address => follow(this.arrays[array].byteOffset, slots);
    const sources = new Map<Node, Address>();
    for (const node of nodes) {
      if (node.op === 'load') sources.set(node, followAccess(node.access));
      if (node.op !== 'constant') continue;
      const table = node.parametric
        ? this.workspace.addressOf(node.parametric)
        : this.workspace.table(node.value as Float64Array);
      sources.set(node, follow(table));
    }
    const targets = group.map(({ target }) => followAccess(target));
    // A total into which all members go stays in a register, one for each width.
    const totals = group.map(({ target, accumulate }) =>
      accumulate && typeof target.slots === 'number'
        ? [this.newLocal(TYPE.f64), this.newLocal(TYPE.v128)]
        : undefined,
    );
    const [row, left] = [this.newLocal(TYPE.i32), this.newLocal(TYPE.i32)];

    // The work for one member or one pair, which lies `ahead` members past the pointers.
    const visit = (instructions: InstructionSet, ahead: number): Code => {
      const at = (address: Address): Address => ({
        ...address,
        offset: address.offset + ahead * address.stride,
      });
      const body = new Bytes();
      const values = new Map<Node, Code>();
      const valueOf = (node: Node): Code => values.get(node) ?? instructions.spread(this.known(node));
      for (const node of nodes) {
        const code =
          node.op === 'load' || node.op === 'constant'
            ? instructions.load(at(sources.get(node) as Address))
            : instructions.apply(node.op, node.args.map(valueOf));
        values.set(node, this.keep(code, instructions, body));
      }
      group.forEach(({ value, accumulate }, index) => {
        const total = totals[index]?.[instructions.width - 1];
        const held = total === undefined ? instructions.load(at(targets[index])) : getLocal(total);
        const result = accumulate ? instructions.apply(accumulate, [held, valueOf(value)]) : valueOf(value);
        if (total !== undefined) body.push(setLocal(total, result));
        else
          body.push(
            instructions.store(
              at(targets[index]),
              accumulate ? this.keep(result, instructions, body) : result,
            ),
          );
      });
      return body.code;
    };
    const sweep = (instructions: InstructionSet, times = 1): Code => {
      const width = times * instructions.width;
      const body = Array.from({ length: times }, (_, time) => visit(instructions, time * instructions.width));
      const advance = plan.pointers.map(({ stride }, index) =>
        i32.increase(pointerLocals[index], width * stride),
      );
      return whileDo(i32.isAtLeast(left, width), [body, advance, i32.increase(left, -width)]);
    };

    const takesPairs =
      targets.every(({ stride }, index) => stride > 0 || totals[index]) &&
      nodes.every((node) => node.op === 'load' || node.op === 'constant' || hasPairForm(node.op));
    const isUnrolled = takesPairs && nodes.length <= SHORT_LOOP && members >= UNROLLING * PAIR.width;
    const table = plan.table();
    const start = this.workspace.table(table);
    const rowLocals = [left, ...pointerLocals];
    const run = [
      rowLocals.map((local, column) => setLocal(local, i32.load(getLocal(row), 4 * column))),
      isUnrolled ? sweep(PAIR, UNROLLING) : [],
      takesPairs ? sweep(PAIR) : [],
      sweep(SINGLE),
      i32.increase(row, 4 * rowLocals.length),
    ];
    const zeros = [numberCode(0), PAIR.spread(numberCode(0))];
    this.body.push([
      totals.map((locals = []) => locals.map((local, index) => setLocal(local, zeros[index]))),
      setLocal(row, i32.constant(start)),
      doWhile(run, i32.isBelow(row, start + table.byteLength)),
    ]);
    this.stored.clear();
    group.forEach(({ target, accumulate }, index) => {
      const [single, pair] = totals[index]?.map(getLocal) ?? [];
      if (!single || !accumulate) return;
      const parts = [single, laneOf(pair, 0), laneOf(pair, 1)];
      this.put(
        target,
        parts.reduce((a, b) => SINGLE.apply(accumulate, [a, b])),
        accumulate,
      );
    });
  }
}
