import { InputError } from '../../base/input-error.js';
import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { degreeInFastVariables } from '../../system/degree.js';
import { gradientsOf } from '../../system/derivatives.js';
import { memberOf, reachable, type Assignment, type Node } from '../../system/graph.js';
import { RATES, membersOf, withIntermediates } from '../../system/program.js';
import { STATE, type Rate, type System } from '../../system/system.js';
import { driftOf, type MicroSolver } from './micro-solver.js';
import { Newton } from './newton.js';

const rootKernelOf = perKernels((kernels) => {
  const program = rootFormulas(kernels.system);
  return program && kernels.compile([program], { drift: driftOf(kernels) });
});

/** Solves the micro-problem without iterating. For a coupled linear one, that is a single Newton step. */
export function exactSolver(kernels: Kernels): MicroSolver {
  const kernel = rootKernelOf(kernels);
  return kernel ? new RootFormula(kernels, kernel) : new Newton(kernels);
}

export function requireExactSolution(system: System): void {
  const degree = degreeInFastVariables(system);
  if (degree <= 1 || rootFormulas(system)) return;
  if (system.constraints.length > 0)
    throw new InputError(
      'With constraints, the exact micro-solver needs equations that are linear in the fast and constrained variables. Use newton.',
    );
  const reason =
    degree === 2 ? 'quadratic and coupled' : degree === Infinity ? 'not polynomials' : `of degree ${degree}`;
  throw new InputError(
    `The exact micro-solver needs fast equations that are linear in the fast variables, or each a quadratic in its own variable alone. These are ${reason}. Use newton.`,
  );
}

class RootFormula implements MicroSolver {
  readonly converges = true;

  constructor(
    private readonly kernels: Kernels,
    private readonly kernel: Kernel,
  ) {}

  solve(): boolean {
    const { counts, state, system } = this.kernels;
    counts.microSolves++;
    counts.gEvals++;
    invoke(this.kernel);
    for (let i = system.slowCount; i < system.size; i++) if (!Number.isFinite(state[i])) return false;
    return true;
  }
}

function rootFormulas(system: System): Assignment[] | undefined {
  const rates = system.rates.filter((rate) => rate.fast);
  // The formula takes the attracting root, which means nothing for a constraint.
  if (system.constraints.length > 0) return undefined;
  if (degreeInFastVariables(system) > 2 || !rates.every((rate) => standsAlone(system, rate)))
    return undefined;
  const roots = rates.map((rate) => ({
    target: { array: RATES, slots: rate.slots, domain: rate.domain },
    value: attractingRoot(system, rate),
  }));
  const keep = roots.map(({ target }) => ({
    target: { ...target, array: STATE },
    value: system.graph.load(target),
  }));
  return [...withIntermediates(system, roots), ...keep];
}

/** Whether the equation reads no fast variable but its own, and that one directly. */
function standsAlone(system: System, rate: Rate): boolean {
  const own = system.graph.load({ array: STATE, slots: rate.slots, domain: rate.domain });
  const isFast = (slot: number): boolean => slot >= system.slowCount && slot < system.size;
  const program = withIntermediates(system, [{ target: { array: RATES, slots: 0 }, value: rate.value }]);
  return program.every(({ value }, index) =>
    reachable([value]).every((node) => {
      if (node.op !== 'load' || node.access.array !== STATE) return true;
      if (node === own) return index === program.length - 1;
      return !Array.from({ length: membersOf(node) }, (_, member) =>
        memberOf(node.access.slots, member),
      ).some(isFast);
    }),
  );
}

/** With g(y + d) = c + b d + a d², the root at which the slope is −√(b² − 4ac), in a form that does not cancel. */
function attractingRoot({ graph }: System, { slots, domain, value, factor }: Rate): Node {
  const { add, sub, mul, div, neg } = graph;
  const y = graph.load({ array: STATE, slots, domain });
  const slopeOf = (node: Node): Node =>
    [
      ...(gradientsOf(graph, [node], (load) => load === y)
        .get(node)
        ?.values() ?? []),
    ][0] ?? graph.zero;
  const c = sub(value, mul(factor, graph.load({ array: 'drift', slots, domain })));
  const b = slopeOf(value);
  const twoA = slopeOf(b);
  if (twoA === graph.zero) return sub(y, div(c, b));
  const twoC = add(c, c);
  const root = graph.apply('sqrt', sub(mul(b, b), mul(twoA, twoC)));
  return add(
    y,
    graph.apply('select', graph.apply('step', b), div(neg(add(b, root)), twoA), div(twoC, sub(root, b))),
  );
}
