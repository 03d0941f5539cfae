import { Graph, reachable, type Assignment } from '../system/graph.js';
import { JACOBIAN, jacobianProgram, type Pattern } from '../system/jacobian.js';
import { RATES, rateAssignments, withIntermediates, type Part } from '../system/program.js';
import { INTERMEDIATE_NOISE, RATE_NOISE, roundOffProgram } from '../system/round-off.js';
import { freezeSwitches, MODES } from '../system/switches.js';
import { INTERMEDIATES, STATE, type System } from '../system/system.js';
import { loadAt, placesIn, storeAt, workOf } from '../system/vector-code.js';
import { compile, invoke, type Kernel, type Stage } from './compile.js';
import type { Arrays } from './function-writer.js';
import type { Workspace } from './workspace.js';

const SHORT_WORK = 15;

/** The work done so far. `Cost` says what counts. */
export class Counts {
  steps = 0;
  microSolves = 0;
  fEvals = 0;
  gEvals = 0;
  jacobians = 0;
  factorizations = 0;

  set(other: Counts): void {
    this.steps = other.steps;
    this.microSolves = other.microSolves;
    this.fEvals = other.fEvals;
    this.gEvals = other.gEvals;
    this.jacobians = other.jacobians;
    this.factorizations = other.factorizations;
  }
}

/** A kernel with the array that it fills. */
export interface KernelOutput {
  kernel: Kernel;
  values: Float64Array;
}

export interface Jacobian extends KernelOutput {
  pattern: Pattern;
  /** Whether it is the same at every state, between two switches. */
  isConstant: boolean;
}

/** A system's kernels. All read `state`, which is scratch: nobody may expect it to last between steps. */
export class Kernels {
  /** Shared by the live and the frozen kernels, as is the clock. */
  readonly counts: Counts;
  /** The slow variables, the fast ones, then time. */
  readonly state: Float64Array;
  /** The derivatives: f, then g over its factor. The residuals of the constraints follow. */
  readonly rates: Float64Array;
  /** The values at which the system's switches are frozen. */
  readonly modes: Float64Array;
  /** All rates as part of a larger kernel, and rough nanoseconds for them. */
  readonly ratesStage: Stage;
  readonly ratesWork: number;
  /** The time spent in compiling, which is no part of a run's. */
  readonly building: { milliseconds: number };
  private readonly arrays: Arrays;
  private slow: Kernel | undefined;
  private fast: Kernel | undefined;
  readonly all: Kernel;
  private held: Kernels | undefined;

  constructor(
    readonly system: System,
    readonly workspace: Workspace,
    private readonly thawed?: Kernels,
  ) {
    this.counts = thawed?.counts ?? new Counts();
    this.building = thawed?.building ?? { milliseconds: 0 };
    this.state = workspace.numbers(system.size + 1);
    this.rates = workspace.numbers(system.size);
    const intermediates = workspace.numbers(system.intermediateCount);
    this.modes = workspace.numbers(system.frozen?.count ?? 0);
    this.arrays = {
      [MODES]: this.modes,
      [STATE]: this.state,
      [RATES]: this.rates,
      [INTERMEDIATES]: intermediates,
    };
    const all = this.programOf('all');
    this.all = this.compile([all]);
    this.ratesStage = this.inlinedIfShort(all, this.all);
    this.ratesWork = workOf(all);
    if (thawed) thawed.held = this;
  }

  /** Readies the live kernels and the frozen ones for another solve, once the system has its new values. */
  reset(): void {
    const { parameters, start, end, warnings } = this.system;
    if (this.held) Object.assign(this.held.system, { parameters, start, end, warnings });
    this.counts.set(new Counts());
    this.workspace.reset();
  }

  get slowStage(): Stage {
    return this.inlinedIfShort(this.programOf('slow'), (this.slow ??= this.compilePart('slow')));
  }

  slowRates(): void {
    this.counts.fEvals++;
    invoke((this.slow ??= this.compilePart('slow')));
  }

  fastRates(): void {
    this.counts.gEvals++;
    invoke((this.fast ??= this.compilePart('fast')));
  }

  allRates(): void {
    this.countRates(1);
    invoke(this.all);
  }

  countRates(times: number): void {
    if (this.system.slowCount > 0) this.counts.fEvals += times;
    if (this.system.slowCount < this.system.size) this.counts.gEvals += times;
  }

  /** Evaluates a Jacobian. An entry that does not exist, as for √x at 0, counts as zero. */
  differentiate({ kernel }: Jacobian): void {
    this.counts.jacobians++;
    invoke(kernel);
  }

  /** The same model with its switches as they are written. */
  get live(): Kernels {
    return this.thawed ?? this;
  }

  /** The same model with its switches held, for a solver that stops at them. Itself if it has none, and no events. */
  get frozen(): Kernels {
    return this.thawed ? this : frozenOf(this);
  }

  jacobian(part: Exclude<Part, 'slow'>): Jacobian {
    return jacobianOf(this, part);
  }

  /** A bound on the round-off in each rate, in units of the machine precision. */
  roundOff(): KernelOutput {
    return roundOffOf(this);
  }

  quantities(): KernelOutput {
    return quantitiesOf(this);
  }

  compile(stages: Stage[], moreArrays: Arrays = {}, times = 1): Kernel {
    return this.timed(() => compile(stages, this.workspace, { ...this.arrays, ...moreArrays }, times));
  }

  /** A short program is repeated where it is needed, and so keeps its values in registers. */
  inlinedIfShort(program: Assignment[], compiled: Kernel): Stage {
    return workOf(program) < SHORT_WORK ? program : compiled;
  }

  /** Rough nanoseconds for stages that call no kernel but the rates. */
  workOf(stages: Stage[]): number {
    return stages.reduce((work, stage) => work + (Array.isArray(stage) ? workOf(stage) : this.ratesWork), 0);
  }

  /** Runs a piece of building, and adds its time to `building`. */
  timed<T>(build: () => T): T {
    const [before, began] = [this.building.milliseconds, performance.now()];
    const built = build();
    this.building.milliseconds = before + performance.now() - began;
    return built;
  }

  private programOf(part: Part): Assignment[] {
    return withIntermediates(this.system, rateAssignments(this.system, part));
  }

  private compilePart(part: Part): Kernel {
    return this.timed(() => this.compile([this.programOf(part)]));
  }
}

interface CacheNode<Built> {
  next?: Map<unknown, CacheNode<Built>>;
  entry?: { built: Built };
}

/** Makes a builder run once for each model and list of arguments, so that repeated solves compile nothing. */
export function perKernels<Arguments extends unknown[], Built>(
  build: (kernels: Kernels, ...args: Arguments) => Built,
): (kernels: Kernels, ...args: Arguments) => Built {
  const roots = new WeakMap<Kernels, CacheNode<Built>>();
  return (kernels, ...args) => {
    let node = roots.get(kernels);
    if (!node) roots.set(kernels, (node = {}));
    for (const arg of args) {
      const branches: Map<unknown, CacheNode<Built>> = (node.next ??= new Map());
      node = branches.get(arg);
      if (!node) branches.set(arg, (node = {}));
    }
    return (node.entry ??= { built: kernels.timed(() => build(kernels, ...args)) }).built;
  };
}

const frozenOf = perKernels((live): Kernels => {
  const system = freezeSwitches(live.system);
  return system.frozen ? new Kernels(system, live.workspace, live) : live;
});

const jacobianOf = perKernels((kernels, part: Exclude<Part, 'slow'>): Jacobian => {
  const { pattern, assignments, length } = jacobianProgram(kernels.system, part);
  const entries = kernels.workspace.numbers(length);
  const graph = new Graph();
  const finite = placesIn(0, pattern.columns.length).map((place) => {
    const entry = loadAt(graph, JACOBIAN, place);
    return storeAt(JACOBIAN, place, graph.apply('select', graph.sub(entry, entry), graph.zero, entry));
  });
  const kernel = kernels.compile([assignments, finite], { [JACOBIAN]: entries });
  const isConstant = reachable(assignments.map(({ value }) => value)).every(
    (node) => node.op !== 'load' || node.access.array !== STATE,
  );
  return { pattern, kernel, isConstant, values: entries.subarray(0, pattern.columns.length) };
});

const roundOffOf = perKernels((kernels): KernelOutput => {
  const { system, workspace } = kernels;
  const values = workspace.numbers(system.size);
  const arrays = { [RATE_NOISE]: values, [INTERMEDIATE_NOISE]: workspace.numbers(system.intermediateCount) };
  return { values, kernel: kernels.compile([roundOffProgram(system)], arrays) };
});

const quantitiesOf = perKernels((kernels): KernelOutput => {
  const { system, workspace } = kernels;
  const values = workspace.numbers(system.quantityCount);
  const program = system.quantities.map(({ target, value }) => ({
    target: { ...target, array: 'values' },
    value,
  }));
  return { values, kernel: kernels.compile([withIntermediates(kernels.live.system, program)], { values }) };
});
