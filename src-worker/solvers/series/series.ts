import { invoke, type Kernel, type Stage } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { CORRECTION, RESIDUAL } from '../../linalg/block-programs.js';
import { Graph, type Assignment, type Node } from '../../system/graph.js';
import { RATES, rateAssignments, withIntermediates } from '../../system/program.js';
import { INTERMEDIATES, STATE, type System } from '../../system/system.js';
import { loadAt, storeAt, timesMass, workOf, type Place } from '../../system/vector-code.js';
import type { FastSystem } from '../manifold/micro-solver.js';
import { Expansion, INNER, KEPT, coefficientsOf } from './expansion.js';

const [CONTROLS, REACH, CHANGE] = ['controls', 'reach', 'change'];
const [DEGREE, UNIT, INVERSE_UNIT] = [0, 1, 2];

/** Each coefficient waits for the one before, so a sweep takes longer than its operations suggest. */
const WAITING = 2;

export const expansionOf = perKernels(({ system }) => new Expansion(system));

/**
 * Power series X and Y of the slow and fast variables, in time over `unit`. A sweep solves, in place and from
 * j = 0 up, g(X, Y)[j] = E (j+1) Y[j+1] for Y[j], and sets (j+1) X[j+1] = f(X, Y)[j]. Since Y[j+1] is still that of
 * the sweep before, each sweep gains one order in ε.
 */
export class PowerSeries {
  unit = NaN;
  /** Coefficient j of every variable and of the time, up to `degree` + 1. */
  readonly coefficients: Float64Array[];
  /** The powers of the time at which `change` is measured. */
  readonly reach: Float64Array;
  /** Unless they refine, sweeps add to it a bound on how far they moved each variable. */
  readonly change: Float64Array;
  private readonly arrays: Arrays;
  /** Rough nanoseconds for a sweep up to each degree, without its linear solves. */
  readonly work: number[] = [];
  private readonly controls: Float64Array;
  private readonly stages: (Stage | 'solve')[] = [];
  private readonly sweeps: Kernel[] = [];

  /**
   * With `given`, Y[0] is an input. Otherwise a sweep improves it by one Newton step. With `refined` it does so to every
   * Y[j], so that the factorisation may be that of a lower order.
   */
  constructor(
    private readonly kernels: Kernels,
    readonly degree: number,
    root: 'given' | 'found' | 'refined',
  ) {
    const { system, workspace } = kernels;
    const expansion = expansionOf(kernels);
    for (let j = 0; j <= degree; j++) {
      const finding = j > 0 || root !== 'given' ? findFast(system, expansion, j, root === 'refined') : [];
      const stages = [...finding, findSlow(system, expansion, j)].map((stage) =>
        root === 'refined' && stage !== 'solve'
          ? stage.filter(({ target }) => target.array !== CHANGE)
          : stage,
      );
      const work = stages.reduce((sum, stage) => sum + (stage === 'solve' ? 0 : workOf(stage)), 0);
      this.work.push((this.work.at(-1) ?? 0) + WAITING * work);
      const graph = new Graph();
      const isWanted = graph.apply('step', graph.sub(control(graph, DEGREE), graph.constant(j)));
      this.stages.push(...(j > 0 ? [{ stopUnless: isWanted }] : []), ...stages);
    }
    this.controls = workspace.numbers(3);
    this.reach = workspace.numbers(degree + 2);
    this.change = workspace.numbers(system.size);
    this.arrays = {
      [CONTROLS]: this.controls,
      [REACH]: this.reach,
      [CHANGE]: this.change,
      [INNER]: workspace.numbers(expansion.length),
    };
    const lengths = {
      [STATE]: system.size + 1,
      [INTERMEDIATES]: system.intermediateCount,
      [KEPT]: expansion.length,
    };
    this.coefficients = Array.from({ length: degree + 2 }, (_, j) => {
      for (const [array, length] of Object.entries(lengths))
        this.arrays[coefficientsOf(array, j)] = workspace.numbers(length);
      return this.arrays[coefficientsOf(STATE, j)];
    });
  }

  /** Finds Y up to the given degree and X up to one more, with the factorisation that `linear` holds. */
  sweep(linear: FastSystem, degree: number): void {
    const { controls, unit } = this;
    const { counts, system } = this.kernels;
    controls[DEGREE] = degree;
    controls[UNIT] = this.coefficients[1][system.size] = unit;
    controls[INVERSE_UNIT] = 1 / unit;
    counts.fEvals += degree + 1;
    counts.gEvals += degree + 1;
    linear.claim();
    invoke((this.sweeps[linear.isSparse ? 1 : 0] ??= this.compile(linear)));
  }

  private compile({ solveStage: { stage: solve, arrays } }: FastSystem): Kernel {
    const stages = this.stages.map((stage) => (stage === 'solve' ? solve : stage));
    return this.kernels.compile(stages, { ...arrays, ...this.arrays });
  }
}

const control = (graph: Graph, slot: number): Node => loadAt(graph, CONTROLS, { slots: slot });
const isRate = ({ target }: Assignment): boolean => target.array.startsWith(RATES);

/** Stores a new coefficient, and adds how far it has moved to the change. */
function replace(graph: Graph, place: Place, j: number, value: Node): Assignment[] {
  const array = coefficientsOf(STATE, j);
  const distance = graph.apply('magnitude', graph.sub(value, loadAt(graph, array, place)));
  const moved = graph.mul(loadAt(graph, REACH, { slots: j }), distance);
  return [{ ...storeAt(CHANGE, place, moved), accumulate: 'add' }, storeAt(array, place, value)];
}

function findFast(
  system: System,
  expansion: Expansion,
  j: number,
  refines: boolean,
): (Assignment[] | 'solve')[] {
  const graph = j === 0 ? system.graph : new Graph();
  const rates = rateAssignments(system, 'fast');
  const known = j === 0 ? withIntermediates(system, rates) : expansion.expand(graph, rates, j, !refines);
  const perUnit = graph.mul(graph.constant(j + 1), control(graph, INVERSE_UNIT));
  const residuals = known.map((assignment) => {
    if (!isRate(assignment)) return assignment;
    const drift = graph.mul(perUnit, loadAt(graph, coefficientsOf(STATE, j + 1), assignment.target));
    return storeAt(
      RESIDUAL,
      assignment.target,
      graph.sub(timesMass(graph, system, assignment.target, drift), assignment.value),
    );
  });
  const update = rates.flatMap(({ target }) => {
    const start = j === 0 || refines ? loadAt(graph, coefficientsOf(STATE, j), target) : graph.zero;
    return replace(graph, target, j, graph.add(start, loadAt(graph, CORRECTION, target)));
  });
  return [expansion.innerSums(j), residuals, 'solve', update];
}

function findSlow(system: System, expansion: Expansion, j: number): Assignment[] {
  const graph = j === 0 ? system.graph : new Graph();
  const wanted = [...expansion.kept(j), ...rateAssignments(system, 'slow')];
  const program = j === 0 ? withIntermediates(system, wanted) : expansion.expand(graph, wanted, j);
  const length = graph.mul(graph.constant(1 / (j + 1)), control(graph, UNIT));
  return program.flatMap((assignment) =>
    isRate(assignment)
      ? replace(graph, assignment.target, j + 1, graph.mul(length, assignment.value))
      : assignment,
  );
}
