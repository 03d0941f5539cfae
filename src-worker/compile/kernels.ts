import type { Assignment } from '../system/graph.js';
import { JACOBIAN, jacobianProgram, type Pattern } from '../system/jacobian.js';
import { RATES, rateAssignments, withIntermediates } from '../system/program.js';
import { INTERMEDIATE_NOISE, RATE_NOISE, roundOffProgram } from '../system/round-off.js';
import { MODES } from '../system/switches.js';
import { INTERMEDIATES, STATE, type System } from '../system/system.js';
import { workOf } from '../system/vector-code.js';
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
export interface Output {
  kernel: Kernel;
  values: Float64Array;
}

export interface Jacobian extends Output {
  pattern: Pattern;
}

/** A system's kernels. All read `state`, which is scratch: nobody may expect it to last between steps. */
export class Kernels {
  readonly counts = new Counts();
  /** The slow variables, the fast ones, then time. */
  readonly state: Float64Array;
  /** The derivatives: f, then g over its factor. */
  readonly rates: Float64Array;
  /** The values at which the system's switches are frozen. */
  readonly modes: Float64Array;
  /** All rates as part of a larger kernel, and rough nanoseconds for them. */
  readonly ratesStage: Stage;
  readonly ratesWork: number;
  readonly slowStage: Stage;
  /** The time spent in compiling, which is no part of a run's. */
  buildMilliseconds = 0;
  private readonly arrays: Arrays;
  private readonly slow: Kernel;
  private readonly fast: Kernel;
  readonly all: Kernel;
  private readonly built = new Map<string, unknown>();

  constructor(
    readonly system: System,
    readonly workspace: Workspace,
  ) {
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
    const [slow, fast, all] = (['slow', 'fast', 'all'] as const).map((part) =>
      withIntermediates(system, rateAssignments(system, part)),
    );
    [this.slow, this.fast, this.all] = [slow, fast, all].map((program) => this.compile([program]));
    this.ratesStage = this.inlinedIfShort(all, this.all);
    this.slowStage = this.inlinedIfShort(slow, this.slow);
    this.ratesWork = workOf(all);
  }

  slowRates(): void {
    this.counts.fEvals++;
    invoke(this.slow);
  }

  fastRates(): void {
    this.counts.gEvals++;
    invoke(this.fast);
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
  differentiate({ kernel, values }: Jacobian): void {
    this.counts.jacobians++;
    invoke(kernel);
    for (let entry = 0; entry < values.length; entry++)
      if (!Number.isFinite(values[entry])) values[entry] = 0;
  }

  jacobian(part: 'fast' | 'all'): Jacobian {
    return this.once(`${part} Jacobian`, () => {
      const { pattern, assignments, length } = jacobianProgram(this.system, part);
      const entries = this.workspace.numbers(length);
      const kernel = this.compile([assignments], { [JACOBIAN]: entries });
      return { pattern, kernel, values: entries.subarray(0, pattern.columns.length) };
    });
  }

  /** A bound on the round-off in each rate, in units of the machine precision. */
  roundOff(): Output {
    return this.once('round-off', () => {
      const values = this.workspace.numbers(this.system.size);
      const arrays = {
        [RATE_NOISE]: values,
        [INTERMEDIATE_NOISE]: this.workspace.numbers(this.system.intermediateCount),
      };
      return { values, kernel: this.compile([roundOffProgram(this.system)], arrays) };
    });
  }

  quantities(): Output {
    return this.once('quantities', () => {
      const values = this.workspace.numbers(this.system.quantityCount);
      const program = this.system.quantities.map(({ target, value }) => ({
        target: { ...target, array: 'values' },
        value,
      }));
      return {
        values,
        kernel: this.compile([withIntermediates(this.system.frozen?.live ?? this.system, program)], {
          values,
        }),
      };
    });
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

  has(name: string): boolean {
    return this.built.has(name);
  }

  /** Builds something at its first use, so that repeated solves compile nothing. */
  once<T>(name: string, build: () => T): T {
    if (!this.built.has(name)) this.built.set(name, this.timed(build));
    return this.built.get(name) as T;
  }

  private timed<T>(build: () => T): T {
    const [before, began] = [this.buildMilliseconds, performance.now()];
    const built = build();
    this.buildMilliseconds = before + performance.now() - began;
    return built;
  }
}
