/** The splits into fast and slow that the Jacobian along a trajectory suggests. */
import { groupBy } from '../base/group-by.js';
import type { Kernels } from '../compile/kernels.js';
import { printExpression } from '../language/print.js';
import { Network, type Reaction } from '../system/network/network.js';
import { findPools, type Pool } from '../system/network/pools.js';
import { attempt } from '../system/network/tableau.js';
import type { System } from '../system/system.js';
import { isNetwork, reactionDirections, speciesDirections, valueOf, type Direction } from './directions.js';
import { chooseDirections, gapsOf, resolventsOf, type Gap } from './fast-modes.js';
import { AMPLE_SPLIT, GOOD_SPLIT, ownRates, separationWith, type Separation } from './separation.js';
import { median, thinned, type Linearisations } from './trajectory.js';

/** Only the widest gaps are examined, and none narrower than this. */
const [MAX_GAPS, MIN_GAP] = [8, 2];
/** A choice of more directions than this is not made again. */
const MAX_RETRIES = 16;
/** Of two splits that eliminate as much, one with reactions must separate this many times better than one of species alone. */
const POOL_ADVANTAGE = 2;

export interface SplitCandidate extends Separation {
  /** Variables or families, and then reactions. */
  variables: string[];
  reactions: Reaction[];
  pools: Pool[];
  /** The slots of the fast variables, those that the reactions make fast included. */
  slots: number[];
  /** Whether anything slow is left that is no conserved total. */
  leavesMotion: boolean;
}

export const fastNamesOf = ({ variables, reactions }: FastNames): string[] => [
  ...new Set([...variables, ...reactions.map(({ name }) => name)]),
];

const familyOf = (name: string): string => name.split('[')[0];

/** The pools, and the other variables that are not fast. */
export function slowFormulasOf(
  { outputs, differentialCount }: System,
  { pools, slots }: SplitCandidate,
): string[] {
  const fast = new Set(slots);
  const slow = outputs.filter(
    ({ role, slot }) => role !== 'quantity' && slot < differentialCount && !fast.has(slot),
  );
  const formulas = new Map(pools.map(({ species, formula }) => [species, printExpression(formula)]));
  return [...new Set(slow.map(({ name }) => formulas.get(name) ?? familyOf(name)))];
}

/** The best for each number of fast variables, however poor. `kernels` have no pools. */
export function findCandidates(
  kernels: Kernels,
  all: Linearisations,
): { candidates: SplitCandidate[]; gaps: Gap[] } {
  const { system } = kernels;
  const along = thinned(all, Math.max(5, Math.min(25, Math.round(600 / system.size))));
  const network = isNetwork(system) ? new Network(system.source.model) : undefined;
  const gaps = network ? gapsOf(along) : [];
  const known = new Map<string, SplitCandidate | undefined>();
  const judgeOnce = (choice: FastNames): SplitCandidate | undefined => {
    const key = fastNamesOf(choice).sort().join('\n');
    if (!known.has(key)) known.set(key, judge(system, network, choice, along));
    return known.get(key);
  };
  for (const variables of byOwnRates(system, along)) judgeOnce({ variables, reactions: [] });
  if (network) tryFastModes(kernels, network, along, gaps, judgeOnce);
  const judged = [...known.values()].filter((candidate) => candidate !== undefined);
  const merit = ({ separation, reactions }: SplitCandidate): number =>
    Math.min(separation, AMPLE_SPLIT) / (reactions.length > 0 ? POOL_ADVANTAGE : 1);
  const candidates = groupBy(judged, ({ slots }) => String(slots.length)).map(
    (rivals) => rivals.sort((a, b) => merit(b) - merit(a))[0],
  );
  return { candidates: candidates.sort((a, b) => b.separation - a.separation), gaps };
}

/** The separation of a candidate at other points. */
export function measureCandidate(
  system: System,
  { slots, pools }: Pick<SplitCandidate, 'slots' | 'pools'>,
  along: Linearisations,
): Separation {
  const slotOf = (name: string): number => system.names.indexOf(name);
  const numeric = pools.map(({ species, partners }) => ({
    slot: slotOf(species),
    partners: [...partners].map(([name, weight]) => ({
      slot: slotOf(name),
      weight: valueOf(system, weight),
    })),
  }));
  return separationWith(slots, along, numeric);
}

type FastNames = Pick<SplitCandidate, 'variables' | 'reactions'>;

/** Cuts the ranking of the variables by their own rates. It takes any size of model, and a family stays together. */
function byOwnRates({ names, outputs, differentialCount }: System, along: Linearisations): string[][] {
  const rates = along.values.map((values) => ownRates(along.pattern, values));
  const slots = outputs
    .filter(({ role, slot }) => role !== 'quantity' && slot < differentialCount)
    .map(({ slot }) => slot);
  const groups = groupBy(slots, (slot) => familyOf(names[slot]))
    .map((members, position) => {
      const slowest = rates.map((own) =>
        members.reduce((least, slot) => Math.min(least, own[slot]), Infinity),
      );
      return {
        name: familyOf(names[members[0]]),
        position,
        rate: median(slowest, along.shares) + 1 / along.span,
      };
    })
    .sort((a, b) => b.rate - a.rate);
  return groups
    .slice(1)
    .map(({ rate }, index) => ({ count: index + 1, gap: groups[index].rate / rate }))
    .sort((a, b) => b.gap - a.gap)
    .slice(0, MAX_GAPS)
    .map(({ count }) =>
      groups
        .slice(0, count)
        .sort((a, b) => a.position - b.position)
        .map(({ name }) => name),
    );
}

function tryFastModes(
  kernels: Kernels,
  network: Network,
  along: Linearisations,
  gaps: Gap[],
  judged: (choice: FastNames) => SplitCandidate | undefined,
): void {
  const species = speciesDirections(kernels.system, network, along);
  const reactions = reactionDirections(kernels, network, along);
  const shared = reactions.filter(({ column }) => column.length > 1);
  const sets = shared.length > 0 ? [species, [...species, ...shared], reactions] : [species];
  for (const gap of gaps.slice(0, MAX_GAPS).filter(({ width }) => width >= MIN_GAP)) {
    const resolvents = resolventsOf(along, gap.rates);
    let best = { separation: -1, picked: species, from: species };
    const attemptWith = (from: Direction[]): void => {
      if (best.separation >= Math.min(gap.width / POOL_ADVANTAGE, AMPLE_SPLIT)) return;
      const chosen = chooseDirections(from, resolvents, along.shares, gap.count);
      const picked = from.filter((direction) => chosen.includes(direction));
      const separation =
        judged({
          variables: picked.flatMap((own) => own.species ?? []),
          reactions: picked.flatMap((own) => own.reactions),
        })?.separation ?? 0;
      if (separation > best.separation) best = { separation, picked, from };
    };
    sets.forEach(attemptWith);
    // A greedy choice can miss, so at a wide gap it is made again without each of its picks.
    if (gap.width < GOOD_SPLIT || gap.count > MAX_RETRIES) continue;
    const { picked, from } = best;
    for (const barred of picked) attemptWith(from.filter((direction) => direction !== barred));
  }
}

function judge(
  system: System,
  network: Network | undefined,
  choice: FastNames,
  along: Linearisations,
): SplitCandidate | undefined {
  const { variables, reactions } = choice;
  const hasPools = network && (reactions.length > 0 || system.source.model.reactions.length > 0);
  const pooling = hasPools
    ? attempt(() => findPools(network, variables, reactions))
    : { fast: variables, pools: [] };
  if (!pooling || pooling.fast.length === 0) return undefined;
  const fast = new Set(pooling.fast);
  const slots = [...Array(system.differentialCount).keys()].filter((slot) =>
    fast.has(familyOf(system.names[slot])),
  );
  const { pools } = pooling;
  const moving =
    system.source.model.variables.filter(({ isConstrained }) => !isConstrained).length -
    fast.size -
    pools.filter(({ isConserved }) => isConserved).length;
  return {
    ...choice,
    pools,
    slots,
    leavesMotion: moving > 0,
    ...measureCandidate(system, { slots, pools }, along),
  };
}
