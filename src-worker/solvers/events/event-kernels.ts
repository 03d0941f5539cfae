import type { Kernel } from '../../compile/compile.js';
import { perKernels, type KernelOutput } from '../../compile/kernels.js';
import type { Assignment, Domain, Node } from '../../system/graph.js';
import { membersOf, withIntermediates } from '../../system/program.js';
import type { EventLine } from '../../system/system.js';
import { storeAt } from '../../system/vector-code.js';

function storeFrom(array: string, first: number, domain: Domain | undefined, value: Node): Assignment {
  const slots = new Int32Array(membersOf({ domain })).map((_, member) => first + member);
  return storeAt(array, { slots, domain }, value);
}

interface Guards {
  kernel: Kernel;
  /** By event, with the lines one after another. */
  conditions: Float64Array;
  delays: Float64Array;
  priorities: Float64Array;
}

/** Reads what stands before the colon of every event. */
export const guardsOf = perKernels((kernels): Guards => {
  const { system, workspace } = kernels;
  let count = 0;
  const program = system.events.flatMap(({ domain, condition = system.graph.zero, delay, priority }) => {
    const first = count;
    count += membersOf({ domain });
    return Object.entries({ conditions: condition, delays: delay, priorities: priority }).map(
      ([array, value]) => storeFrom(array, first, domain, value),
    );
  });
  const [conditions, delays, priorities] = [0, 1, 2].map(() => workspace.numbers(count));
  const arrays = { conditions, delays, priorities };
  return { ...arrays, kernel: kernels.compile([withIntermediates(system, program)], arrays) };
});

/** Reads the right sides of one line, for all its members, with the assignments one after another. */
export const rightSidesOf = perKernels((kernels, { assignments }: EventLine): KernelOutput => {
  let count = 0;
  const program = assignments.map(({ slots, domain, value }) =>
    storeFrom('values', (count += slots.length) - slots.length, domain, value),
  );
  const values = kernels.workspace.numbers(count);
  return { values, kernel: kernels.compile([withIntermediates(kernels.system, program)], { values }) };
});
