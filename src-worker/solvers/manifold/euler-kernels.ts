/**
 * The paper's recursion with Euler's micro-solver. A fixed number of steps leaves nothing to decide, so a whole
 * evaluation, and all later stages of a macro step, are each one kernel.
 */
import type { Kernel, Stage } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import type { Kernels } from '../../compile/kernels.js';
import { Graph, type Assignment, type Node } from '../../system/graph.js';
import { RATES } from '../../system/program.js';
import { STATE } from '../../system/system.js';
import { loadAt, placesIn, storeAt, type Place } from '../../system/vector-code.js';
import { totalWeight, MACRO_METHOD } from '../core/runge-kutta.js';
import type { Euler } from './euler.js';
import { fastRatesUseTime } from './manifold.js';
import { DRIFT, driftOf } from './micro-solver.js';
import type { Vector } from '../core/error-scale.js';

/** Higher orders call kernels of their own, or the code would double with each. */
const MAX_INLINED_ORDER = 1;

/** Stages, with the work that they count as. */
export interface Counted<Code> {
  code: Code;
  microSolves: number;
  fEvals: number;
}

export class EulerKernels {
  private readonly graph = new Graph();
  private readonly arrays: Arrays;
  private readonly plans = new Map<string, Counted<Kernel>>();
  private readonly slow: Place[];
  private readonly fast: Place[];
  private readonly time: Place;

  constructor(
    private readonly kernels: Kernels,
    private readonly euler: Euler,
    private readonly eta: number,
    private readonly isCentral: boolean,
  ) {
    const { slowCount, size } = kernels.system;
    this.arrays = { [DRIFT]: driftOf(kernels) };
    [this.slow, this.fast, this.time] = [placesIn(0, slowCount), placesIn(slowCount, size), { slots: size }];
  }

  /** Each array is laid out like a state. Those of the recursion are `point d`, `gamma d j` and `field d j`. */
  array(name: string): Float64Array {
    return (this.arrays[name] ??= this.kernels.workspace.numbers(this.kernels.system.size + 1));
  }

  /** From `point 0` and `guess`, the manifolds and the fields up to an order. */
  evaluation(order: number): Counted<Kernel> {
    return this.compiled(`evaluation ${order}`, (plan) => {
      this.evaluate(plan, order);
      this.slowField(plan, 0, this.vector(`gamma 0 ${order}`), `field 0 ${order}`);
    });
  }

  /** From `start`, its `slope`, the `step` and the corrections `middle` and `end`, the macro method's `increment`. */
  laterStages(order: number, correctsManifold: boolean): Counted<Kernel> {
    const { add, mul } = this.graph;
    const { nodes, weights } = MACRO_METHOD;
    const times = (factor: number, node: Node): Node => mul(this.graph.constant(factor), node);
    const [start, slope, increment, field] = ['start', 'slope', 'increment', 'field'].map((name) =>
      this.vector(name),
    );
    const step = this.vector('step')({ slots: 0 });
    return this.compiled(`stages ${order}`, (plan) => {
      plan.code.push(this.set('increment', this.slow, (at) => times(weights[0], slope(at))));
      for (let stage = 1; stage < nodes.length; stage++) {
        const reach = times(nodes[stage], step);
        const correction = this.vector(nodes[stage] < 1 ? 'middle' : 'end');
        const gamma = this.vector(`gamma 0 ${order}`);
        plan.code.push([
          ...this.set('point 0', this.slow, (at) => add(start(at), mul(reach, slope(at)))),
          ...this.set('point 0', [this.time], (at) => add(start(at), reach)),
        ]);
        this.evaluate(plan, order);
        this.slowField(plan, 0, correctsManifold ? (at) => add(gamma(at), correction(at)) : gamma, 'field');
        const total: Vector = (at) => add(increment(at), times(weights[stage], slope(at)));
        plan.code.push(
          this.set('slope', this.slow, correctsManifold ? field : (at) => add(field(at), correction(at))),
          this.set(
            'increment',
            this.slow,
            stage < nodes.length - 1
              ? total
              : (at) => mul(this.graph.div(step, this.graph.constant(totalWeight(MACRO_METHOD))), total(at)),
          ),
        );
      }
    });
  }

  /** Both sides of a difference start from the same guess, for their errors to cancel. It moves on afterwards. */
  private evaluate(plan: Counted<Stage[]>, order: number): void {
    this.descend(plan, 0, order);
    plan.code.push(this.set('guess', this.fast, this.vector('gamma 0 0')));
  }

  private descend(plan: Counted<Stage[]>, depth: number, order: number): void {
    if (order <= MAX_INLINED_ORDER) return this.recurse(plan, depth, order);
    const inner = this.compiled(`descent ${depth} ${order}`, (own) => this.recurse(own, depth, order));
    plan.code.push(inner.code);
    plan.microSolves += inner.microSolves;
    plan.fEvals += inner.fEvals;
  }

  private recurse(plan: Counted<Stage[]>, depth: number, order: number): void {
    const { graph, isCentral } = this;
    const { add, sub, mul } = graph;
    const point = this.vector(`point ${depth}`);
    const gamma = (j: number): Vector => this.vector(`gamma ${depth} ${j}`);
    const given = graph.constant(this.eta);
    // A step that the time can represent exactly.
    const exact = sub(add(point(this.time), given), point(this.time));
    const eta = fastRatesUseTime(this.kernels) ? graph.apply('select', exact, exact, given) : given;
    this.solve(plan, depth, this.vector('guess'), 0);
    for (let lower = 0; lower < order; lower++) {
      const [field, beside] = [`field ${depth} ${lower}`, this.vector(`gamma ${depth + 1} ${lower}`)];
      this.slowField(plan, depth, gamma(lower), field);
      for (const shift of isCentral ? [eta, graph.neg(eta)] : [eta]) {
        if (shift !== eta) plan.code.push(this.set(`ahead ${depth}`, this.fast, beside));
        plan.code.push([
          ...this.set(`point ${depth + 1}`, this.slow, (at) =>
            add(point(at), mul(shift, this.vector(field)(at))),
          ),
          ...this.set(`point ${depth + 1}`, [this.time], (at) => add(point(at), shift)),
        ]);
        this.descend(plan, depth + 1, lower);
      }
      const [ahead, behind] = isCentral ? [this.vector(`ahead ${depth}`), beside] : [beside, gamma(lower)];
      const inverseWidth = graph.div(graph.constant(isCentral ? 0.5 : 1), eta);
      plan.code.push(this.set(DRIFT, this.fast, (at) => mul(sub(ahead(at), behind(at)), inverseWidth)));
      this.solve(plan, depth, gamma(lower), lower + 1);
    }
  }

  private solve(plan: Counted<Stage[]>, depth: number, guess: Vector, order: number): void {
    const root = this.set(`gamma ${depth} ${order}`, this.fast, this.vector(STATE));
    plan.code.push(this.loadState(depth, guess), ...this.euler.stages(order > 0), root);
    plan.microSolves++;
  }

  private slowField(plan: Counted<Stage[]>, depth: number, fast: Vector, into: string): void {
    plan.code.push(
      this.loadState(depth, fast),
      this.kernels.slowStage,
      this.set(into, this.slow, this.vector(RATES)),
    );
    plan.fEvals++;
  }

  private loadState(depth: number, fast: Vector): Assignment[] {
    return [
      ...this.set(STATE, [...this.slow, this.time], this.vector(`point ${depth}`)),
      ...this.set(STATE, this.fast, fast),
    ];
  }

  private set(name: string, places: Place[], value: Vector): Assignment[] {
    this.vector(name);
    return places.map((place) => storeAt(name, place, value(place)));
  }

  private vector(name: string): Vector {
    if (name !== STATE && name !== RATES) this.array(name);
    return (place) => loadAt(this.graph, name, place);
  }

  private compiled(name: string, write: (plan: Counted<Stage[]>) => void): Counted<Kernel> {
    const known = this.plans.get(name);
    if (known) return known;
    const plan: Counted<Stage[]> = { code: [], microSolves: 0, fEvals: 0 };
    this.kernels.timed(() => write(plan));
    const compiled = { ...plan, code: this.kernels.compile(plan.code, this.arrays) };
    this.plans.set(name, compiled);
    return compiled;
  }
}
