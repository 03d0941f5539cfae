import { nameAt, signedSum } from '../language/build.js';
import type { ConstantNode } from './graph.js';
import type { EquationLowering } from './lower-equations.js';
import { termOf } from './network/monomial.js';
import type { Pool } from './network/pools.js';
import type { System } from './system.js';
import { sumOf } from './vector-code.js';

/** Puts each pool in the slot of its species, which from now on is lowered as that pool less its partners. */
export function lowerPools(lowering: EquationLowering, pools: Pool[]): System['pools'] {
  const { graph } = lowering;
  const slotOf = (name: string): number => lowering.placed(name).slots[0];
  return pools.map(({ species, partners }) => {
    const lowered = [...partners].map(([name, weight]) => ({
      name,
      slot: slotOf(name),
      weight: lowering.lower(signedSum([termOf(weight)])) as ConstantNode,
    }));
    lowering.poolRests.set(
      species,
      sumOf(
        graph,
        lowered.map(({ name, weight }) => graph.mul(weight, lowering.lower(nameAt(name)))),
      ),
    );
    return { slot: slotOf(species), partners: lowered };
  });
}
