/** What a choice of fast variables and reactions means for a model. */
import { InputError } from '../../base/input-error.js';
import { NOWHERE } from '../../language/build.js';
import { ModelError, failIn, suggest } from '../../language/model-error.js';
import { namesFast } from '../../language/model.js';
import { parseExpression } from '../../language/parse.js';
import type { Model } from '../../language/syntax.js';
import { Network, type Reaction } from './network.js';
import { findPools, type Pool } from './pools.js';
import { attempt } from './tableau.js';

export interface FastChoice {
  /** Replaces the model's own choice of variables, families and members. Unset where that stands. */
  chosen?: string[];
  /** Further variables that the fast reactions make fast. */
  implied: string[];
  reactions: Reaction[];
  /** Each with a name that the model does not use. */
  pools: (Pool & { name: string })[];
}

export const plainName = (written: string): string => written.normalize('NFKC').replace(/\s/g, '');

/** `given` replaces what the text says. */
export function readFastChoice(model: Model, given?: string[]): FastChoice {
  const variables = new Set(model.variables.map(({ name }) => name));
  const isVariable = (name: string): boolean => variables.has(plainName(name).replace(/\[[-\d,]*\]$/, ''));
  const names = given ?? [...model.declaredFast];
  const chosen = given?.filter(isVariable).map(plainName);
  const others = names.filter((name) => !isVariable(name));
  if (
    others.length === 0 &&
    (model.reactions.length === 0 || (given ? given.length === 0 : !namesFast(model)))
  )
    return { chosen, implied: [], reactions: [], pools: [] };

  const refuse = (name: string, reason: string): never => {
    if (given) throw new InputError(reason);
    const line = model.declarations.find((own) => own.kind === 'fast' && own.name === name);
    return failIn(model.text)(reason, line?.at ?? NOWHERE);
  };
  const network = new Network(model);
  const reactions = others.flatMap((name) => {
    if (network.inChangingVolume.has(name))
      refuse(
        name,
        `"${name}" cannot be fast: a volume or a stoichiometry of it changes during the run, so its pools would too. Write its species as amounts, or name fast variables instead.`,
      );
    const known = [...variables, ...network.reactions.map((reaction) => reaction.name)];
    const what = model.equations.has(name)
      ? 'it is no term of an equation, times a constant'
      : 'the model has no such variable or reaction';
    return (
      reactionsNamed(network, name) ??
      refuse(
        name,
        `"${name}" cannot be fast: ${what}.${model.equations.has(name) ? '' : suggest(name, known)}`,
      )
    );
  });
  const named = new Set(chosen ?? model.variables.filter(({ fast }) => fast).map(({ name }) => name));
  const pooling =
    attempt(() =>
      findPools(
        network,
        network.variables.filter((name) => named.has(name)),
        reactions,
      ),
    ) ??
    refuse(
      others[0],
      'The pools of these fast reactions would need sums of parameters as weights. Name fast variables instead.',
    );
  const taken = new Set([...model.equations.keys(), ...model.parameters.keys(), ...model.indices.keys()]);
  // With no fast reaction, a variable that has an equation of its own stays as it is written.
  const pooled = pooling.pools.filter(({ species }) => reactions.length > 0 || model.species.has(species));
  const pools = pooled.map((pool) => {
    let name = `${pool.species}_total`;
    for (let number = 1; taken.has(name); number++) name = `${pool.species}_pool${number > 1 ? number : ''}`;
    taken.add(name);
    return { ...pool, name };
  });
  return { chosen, implied: pooling.fast, reactions, pools };
}

function reactionsNamed(network: Network, name: string): Reaction[] | undefined {
  try {
    return network.find(parseExpression(name));
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}
