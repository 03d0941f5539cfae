import { invoke, type Kernel, type Stage } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import type { Assignment } from '../../system/graph.js';
import { RATES, withIntermediates } from '../../system/program.js';
import { STATE, type System } from '../../system/system.js';
import { loadAt, placesIn, storeAt, workOf } from '../../system/vector-code.js';
import { DRIFT, driftOf, type MicroSolver } from './micro-solver.js';

/** Steps are written out one after another up to this much work, so that the variables stay in registers. */
const MAX_UNROLLED_WORK = 60;

/** The paper's micro-solver: a fixed number of forward Euler steps on the fast equations, with x frozen. */
export class Euler implements MicroSolver {
  readonly converges = false;
  private kernel: Kernel | undefined;
  private readonly built: Stage[][] = [];

  /** `step` is a multiple of each equation's factor, or of `fastTime` for an equation that has none. */
  constructor(
    private readonly kernels: Kernels,
    private readonly step: number,
    readonly count: number,
    private readonly fastTime: number,
  ) {}

  solve(): boolean {
    const { kernels } = this;
    kernels.counts.microSolves++;
    kernels.counts.gEvals += this.count;
    invoke((this.kernel ??= this.compile()));
    return true;
  }

  /** A solve as part of a larger kernel. */
  stages(hasDrift: boolean): Stage[] {
    return (this.built[Number(hasDrift)] ??= this.kernels.timed(() => {
      const { kernels, count } = this;
      const { graph, slowCount, size } = kernels.system;
      const move = (from: string, to: string, first: number, end: number): Assignment[] =>
        placesIn(first, end).map((place) => storeAt(to, place, loadAt(graph, from, place)));
      // The new values wait among the rates until every equation has read the old ones.
      const advance = eulerStep(kernels.system, this.step, this.fastTime, hasDrift);
      const once = [advance, move(RATES, STATE, slowCount, size)];
      if (count * workOf(advance) <= MAX_UNROLLED_WORK) return Array<Stage[]>(count).fill(once).flat();

      // Two states take turns, which saves copying.
      const [drift, other] = [driftOf(kernels), kernels.workspace.numbers(size + 1)];
      const there = kernels.compile([advance], { drift, [RATES]: other });
      const back = kernels.compile([advance], { drift, [STATE]: other, [RATES]: kernels.state });
      const frozen = [...move(STATE, 'other', 0, slowCount), ...move(STATE, 'other', size, size + 1)];
      const pairs =
        count > 1
          ? [kernels.compile([frozen], { other }), kernels.compile([there, back], {}, count >> 1)]
          : [];
      return count % 2 === 0 ? pairs : [...pairs, ...once];
    }));
  }

  private compile(): Kernel {
    const { kernels } = this;
    return kernels.compile(this.stages(true), { [DRIFT]: driftOf(kernels) });
  }
}

export const eulerOf = perKernels(
  (kernels, step: number, count: number, fastTime: number) => new Euler(kernels, step, count, fastTime),
);

function eulerStep(system: System, step: number, fastTime: number, hasDrift: boolean): Assignment[] {
  const { graph } = system;
  const advance = system.rates
    .filter((rate) => rate.fast)
    .map((rate) => {
      const multiple = graph.constant(rate.hasFactor ? step : step * fastTime);
      const drift = hasDrift ? loadAt(graph, DRIFT, rate) : graph.zero;
      const shifted = graph.sub(
        loadAt(graph, STATE, rate),
        graph.mul(graph.mul(multiple, rate.factor), drift),
      );
      return storeAt(RATES, rate, graph.add(shifted, graph.mul(multiple, rate.value)));
    });
  return withIntermediates(system, advance);
}
