/** Between a state in which pools stand in the slots of their species, and one of the species themselves. */
import { currentOf } from './graph.js';
import type { System } from './system.js';

function shift({ pools }: System, state: Float64Array, sign: number): void {
  for (const { slot, partners } of pools)
    for (const partner of partners)
      state[slot] += sign * (currentOf(partner.weight) as number) * state[partner.slot];
}

export const toSpecies = (system: System, state: Float64Array): void => shift(system, state, -1);
export const toPools = (system: System, state: Float64Array): void => shift(system, state, 1);
