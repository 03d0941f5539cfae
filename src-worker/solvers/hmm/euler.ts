import { invoke, type Kernel } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import type { Assignment } from '../../model/graph.js';
import { RATES, withIntermediates } from '../../model/program.js';
import { STATE, type System } from '../../model/system.js';
import { driftOf, type MicroSolver } from './micro-solver.js';

/** The paper's micro-solver: a fixed number of forward Euler steps on the fast equations, with x frozen. */
export class Euler implements MicroSolver {
  readonly converges = false;
  private readonly kernel: Kernel;

  /** `step` is a multiple of each equation's factor, or of `fastTime` for an equation that has none. */
  constructor(
    private readonly kernels: Kernels,
    step: number,
    private readonly count: number,
    fastTime: number,
  ) {
    this.kernel = kernels.once(`Euler ${step} ${count}`, () =>
      kernels.compile([eulerStep(kernels.system, step, fastTime)], { drift: driftOf(kernels) }, count),
    );
  }

  solve(): boolean {
    const { counts } = this.kernels;
    counts.microSolves++;
    counts.gEvals += this.count;
    invoke(this.kernel);
    return true;
  }
}

function eulerStep(system: System, step: number, fastTime: number): Assignment[] {
  const { graph } = system;
  const rates = system.rates.filter((rate) => rate.fast);
  const advance = rates.map(({ slots, domain, value, factor, hasFactor }): Assignment => {
    const at = (array: string): Assignment['value'] => graph.load({ array, slots, domain });
    const multiple = graph.constant(hasFactor ? step : step * fastTime);
    const shifted = graph.sub(at(STATE), graph.mul(graph.mul(multiple, factor), at('drift')));
    return { target: { array: RATES, slots, domain }, value: graph.add(shifted, graph.mul(multiple, value)) };
  });
  // The new values wait among the rates until every equation has read the old ones.
  const keep = advance.map(({ target }) => ({
    target: { ...target, array: STATE },
    value: graph.load(target),
  }));
  return [...withIntermediates(system, advance), ...keep];
}
