import { invoke } from '../../compile/compile.js';
import { perKernels, type KernelOutput, type Kernels } from '../../compile/kernels.js';
import { copy, vectors } from '../../linalg/vectors.js';
import type { Stepper } from '../../solvers/core/stepper.js';
import { reachable, type Assignment, type Node } from '../../system/graph.js';
import { membersOf, withIntermediates } from '../../system/program.js';
import { modeAt } from '../../system/switches.js';
import { storeAt } from '../../system/vector-code.js';
import { MAX_DEGREE, Panel, errorOfFit, timeOfNode } from './panel.js';

/** A polynomial shows where an argument comes nearest to its switch if it is off by at most this share of the gap. */
const RESOLVED = 0.05;
/** Beside a seam there is no gap, and it may be off by this share of the argument's change. */
const FINE = 1e-4;
/** A step may be searched in this many stretches, and this many more for each switch. */
const [MAX_STRETCHES, STRETCHES_PER_SWITCH] = [4096, 16];
/** Of an argument's size. */
const ROUND_OFF = 1e-12;

/** The last time before a switch, and the next number after it. */
export type Seam = [before: number, after: number];

interface SwitchArguments extends KernelOutput {
  isFloor: boolean[];
}

/** Stores the expression in `out`, after the intermediates that it needs. */
export const programOf = ({ system }: Kernels, value: Node): Assignment[] =>
  withIntermediates(system, [storeAt('out', { slots: 0 }, value)]);

export const partsOf = (kernels: Kernels, value: Node): Node[] =>
  programOf(kernels, value).map((assignment) => assignment.value);

const argumentsOf = perKernels((kernels, value: Node): SwitchArguments | undefined => {
  const switches = reachable(partsOf(kernels, value)).filter(({ op }) => op === 'step' || op === 'floor');
  if (switches.length === 0) return undefined;
  const isFloor: boolean[] = [];
  const program = switches.map((node) => {
    const slots = new Int32Array(membersOf(node)).map(() => isFloor.push(node.op === 'floor') - 1);
    return storeAt('values', { slots, domain: node.domain }, node.args[0]);
  });
  const values = kernels.workspace.numbers(isFloor.length);
  return {
    isFloor,
    values,
    kernel: kernels.compile([withIntermediates(kernels.system, program)], { values }),
  };
});

/**
 * Finds where an expression jumps or kinks within a step, however briefly. The solver does not stop there, since a
 * measure must leave the run as it is.
 */
export class Seams {
  /** Whether the last search ran out of stretches. */
  isIncomplete = false;
  private readonly state: Float64Array;
  /** For each argument, its values at the nodes. */
  private readonly atNodes: Float64Array[];
  private readonly modes: Float64Array;

  private constructor(
    private readonly kernels: Kernels,
    private readonly switches: SwitchArguments,
  ) {
    this.state = new Float64Array(kernels.system.size);
    this.atNodes = vectors(switches.isFloor.length, MAX_DEGREE + 1);
    this.modes = new Float64Array(switches.isFloor.length);
  }

  /** Nothing for a smooth expression. */
  static of(kernels: Kernels, value: Node): Seams | undefined {
    const switches = argumentsOf(kernels, value);
    return switches && new Seams(kernels, switches);
  }

  /** In the order of time. */
  within(stepper: Stepper, start: number, end: number): Seam[] {
    const seams: Seam[] = [];
    const waiting = [[start, end]];
    for (let left = MAX_STRETCHES + STRETCHES_PER_SWITCH * this.modes.length; left > 0; left--) {
      const stretch = waiting.pop();
      if (!stretch) break;
      const [from, to] = stretch;
      const found = to > from ? this.search(stepper, from, to) : 'smooth';
      if (found === 'smooth') continue;
      const [before, after] = found === 'unresolved' ? [(from + to) / 2, (from + to) / 2] : found;
      if (found !== 'unresolved') seams.push(found);
      if (after > from && before < to) waiting.push([after, to], [from, before]);
    }
    this.isIncomplete = waiting.length > 0;
    return seams.sort(([a], [b]) => a - b);
  }

  private search(stepper: Stepper, from: number, to: number): Seam | 'smooth' | 'unresolved' {
    const { atNodes, modes } = this;
    const { values } = this.switches;
    this.read(stepper, from);
    for (let i = 0; i < modes.length; i++) modes[i] = this.modeOf(i);
    for (let k = 0; k <= MAX_DEGREE; k++) {
      const time = timeOfNode(k, from, to);
      if (k > 0 && !this.holds(stepper, time)) return this.bisect(stepper, timeOfNode(k - 1, from, to), time);
      for (let i = 0; i < modes.length; i++) atNodes[i][k] = values[i];
    }
    for (const [i, own] of atNodes.entries()) {
      const [least, most] = [Math.min(...own), Math.max(...own)];
      const gap = this.switches.isFloor[i]
        ? Math.min(least - modes[i], modes[i] + 1 - most)
        : Math.min(Math.abs(least), Math.abs(most));
      const error = errorOfFit(own, MAX_DEGREE);
      if (error > Math.max(RESOLVED * gap, FINE * (most - least), ROUND_OFF * Math.abs(most)))
        return 'unresolved';
      if (!(gap < most - least)) continue;
      for (const turn of new Panel(from, to, own, MAX_DEGREE, error).turningPoints())
        if (!this.holds(stepper, turn)) return this.bisect(stepper, from, turn);
    }
    return 'smooth';
  }

  private bisect(stepper: Stepper, before: number, after: number): Seam {
    for (let middle; (middle = (before + after) / 2) > before && middle < after;) {
      if (this.holds(stepper, middle)) before = middle;
      else after = middle;
    }
    return [before, after];
  }

  private holds(stepper: Stepper, time: number): boolean {
    this.read(stepper, time);
    return this.modes.every((mode, i) => mode === this.modeOf(i));
  }

  private modeOf(i: number): number {
    const { isFloor, values } = this.switches;
    return modeAt(values[i], isFloor[i]);
  }

  private read(stepper: Stepper, time: number): void {
    const { state, system } = this.kernels;
    stepper.interpolate(time, this.state);
    copy(this.state, state, 0, system.size);
    state[system.size] = system.start + time;
    invoke(this.switches.kernel);
  }
}
