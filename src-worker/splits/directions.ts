/** The directions that can be fast: a species by itself, or what a reaction moves. */
import { invoke } from '../compile/compile.js';
import type { Kernels } from '../compile/kernels.js';
import { signedSum } from '../language/build.js';
import { groupBy } from '../base/group-by.js';
import { TINY } from '../linalg/vectors.js';
import { currentOf, type ConstantNode } from '../system/graph.js';
import { termOf, type Monomial } from '../system/network/monomial.js';
import { Network, type Reaction } from '../system/network/network.js';
import { columnOf } from '../system/network/pools.js';
import { attempt, directionOf } from '../system/network/tableau.js';
import type { System } from '../system/system.js';
import { storeAt } from '../system/vector-code.js';
import type { Linearisations } from './trajectory.js';

/** Dense linear algebra at a dozen points takes about a second at this size. */
const MAX_SPECIES = 160;
/** The relative step of a difference, and the least share of its peak that a species is taken to have. */
const [NUDGE, LEAST_SHARE] = [1e-6, 1e-6];

export type SparseVector = [slot: number, value: number][];

/** A part s·ρᵀ of the Jacobian. */
export interface Direction {
  /** A species, or the reactions that have this direction. */
  species?: string;
  reactions: Reaction[];
  column: SparseVector;
  /** The gradient ρ of its rate, at each point. */
  gradients: SparseVector[];
}

/** The gradient of a reaction would miss what it does through a constraint. */
export const isNetwork = ({ size, source, constraints }: System): boolean =>
  constraints.length === 0 && size > 1 && size <= MAX_SPECIES && source.model.indices.size === 0;

export const valueOf = ({ source }: System, weight: Monomial): number =>
  currentOf(source.lower(signedSum([termOf(weight)])) as ConstantNode) as number;

export function speciesDirections(
  { names }: System,
  network: Network,
  { pattern, values }: Linearisations,
): Direction[] {
  const { rowStart, columns } = pattern;
  return network.variables.map((species) => {
    const slot = names.indexOf(species);
    const row = (own: Float64Array): SparseVector =>
      Array.from(columns.subarray(rowStart[slot], rowStart[slot + 1]), (column, at) => [
        column,
        own[rowStart[slot] + at],
      ]);
    return { species, reactions: [], column: [[slot, 1]], gradients: values.map(row) };
  });
}

/** A reaction and its reverse share one. One whose rate depends on no species, such as a supply, has none. */
export function reactionDirections(
  kernels: Kernels,
  network: Network,
  { points }: Linearisations,
): Direction[] {
  const { system } = kernels;
  const slots = new Map(system.names.map((name, slot) => [name, slot]));
  const usable = network.reactions.flatMap((reaction) => {
    const column = attempt(() => columnOf(reaction));
    return column && !network.inChangingVolume.has(reaction.name) ? { reaction, column } : [];
  });
  const gradients = gradientsOf(
    kernels,
    usable.map(({ reaction }) => reaction),
    points,
  );
  const isLive = (index: number): boolean => gradients.some((atPoint) => atPoint[index].length > 0);
  return groupBy([...usable.keys()].filter(isLive), (index) => directionOf(usable[index].column)).map(
    (members) => {
      const { column } = usable[members[0]];
      const [[first, unit]] = column;
      const multiples = members.map(
        (index) => valueOf(system, usable[index].column.get(first) as Monomial) / valueOf(system, unit),
      );
      return {
        reactions: members.map((index) => usable[index].reaction),
        column: [...column].map(([name, entry]) => [slots.get(name) as number, valueOf(system, entry)]),
        gradients: gradients.map((atPoint) =>
          members.flatMap((index, at) =>
            atPoint[index].map(([slot, slope]): SparseVector[number] => [slot, multiples[at] * slope]),
          ),
        ),
      };
    },
  );
}

/** By point and reaction. Differences are ample for choosing among them. */
function gradientsOf(kernels: Kernels, reactions: Reaction[], points: Float64Array[]): SparseVector[][] {
  const { system, state, workspace } = kernels;
  const rates = workspace.numbers(reactions.length);
  const kernel = kernels.compile(
    [reactions.map(({ rate }, slots) => storeAt('own', { slots }, system.source.lower(rate)))],
    { own: rates },
  );
  const peaks = system.initial.map((_, slot) => Math.max(...points.map((point) => Math.abs(point[slot]))));
  return points.map((point) => {
    state.set(point);
    invoke(kernel);
    const here = rates.slice();
    const gradients = reactions.map((): SparseVector => []);
    peaks.forEach((peak, slot) => {
      const step = NUDGE * Math.max(Math.abs(point[slot]), LEAST_SHARE * peak) || Math.sqrt(TINY);
      state[slot] += step;
      invoke(kernel);
      state[slot] = point[slot];
      gradients.forEach((gradient, index) => {
        const slope = (rates[index] - here[index]) / step;
        if (slope !== 0 && Number.isFinite(slope)) gradient.push([slot, slope]);
      });
    });
    return gradients;
  });
}
