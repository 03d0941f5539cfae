/** Turns reactions into equations: a quantity for each named one, and a sum for each species. */
import { joined, nameAt, signedSum } from './build.js';
import type { Fail } from './model-error.js';
import { printExpression } from './print.js';
import type { Equation, Expression, Model, ReactionDeclaration, Species } from './syntax.js';

/** What `fast` calls a reaction. One without a name goes by its rate. */
export const nameOfReaction = (reaction: ReactionDeclaration): string => printExpression(rateOf(reaction));

export const rateOf = ({ label, rate }: ReactionDeclaration): Expression =>
  label ? nameAt(label.name, label.at) : rate;

export function rateQuantityOf({ label, rate }: ReactionDeclaration): Equation | undefined {
  return label && { kind: 'quantity', ...label, subscripts: [], value: rate };
}

/** Fills `species`, once all else is declared, and gives each its equation. */
export function addSpecies(model: Model, fail: Fail): void {
  for (const reaction of model.reactions) {
    for (const [side, sign] of [
      [reaction.reactants, -1],
      [reaction.products, 1],
    ] as const) {
      for (const { name, at, stoichiometry, isFixed } of side) {
        if (isFixed) continue;
        if (name === 't') fail('"t" is time, and cannot be a species. Choose another name.', at);
        const own = model.equations.get(name)?.[0] ?? model.parameters.get(name) ?? model.indices.get(name);
        if (own) {
          fail(
            `"${name}" is changed by this reaction, but is also defined on line ${own.at.line}. Remove that, or write $${name} here to leave it unchanged.`,
            at,
          );
        }
        const species: Species = model.species.get(name) ?? { changes: [] };
        species.changes.push({ reaction, sign, stoichiometry });
        model.species.set(name, species);
      }
    }
  }
  for (const declaration of model.declarations) {
    if (declaration.kind !== 'compartment') continue;
    for (const { name, at } of declaration.species) {
      const species =
        model.species.get(name) ?? fail(`No reaction changes "${name}", so it has no volume.`, at);
      if (species.volume) fail(`"${name}" already has a volume, on line ${species.volume.at.line}.`, at);
      species.volume = declaration.volume;
    }
  }
  // Species come first in the results, before the rates of their reactions.
  const equations = [...model.species].map(([name, species]): [string, Equation[]] => [
    name,
    [equationOf(name, species)],
  ]);
  model.equations = new Map([...equations, ...model.equations]);
}

function equationOf(name: string, { changes, volume }: Species): Equation {
  const sum = signedSum(
    changes.map(({ reaction, sign, stoichiometry }) => ({
      sign,
      value: stoichiometry ? joined(stoichiometry, '*', rateOf(reaction)) : rateOf(reaction),
    })),
  );
  const [{ reaction }] = changes;
  const at =
    [...reaction.reactants, ...reaction.products].find((own) => own.name === name)?.at ?? reaction.at;
  return { kind: 'rate', name, at, subscripts: [], value: volume ? joined(sum, '/', volume) : sum };
}

/** `A + B <-> C`. */
export function printScheme({ reactants, products, isReversible }: ReactionDeclaration): string {
  const [left, right] = [reactants, products].map((side) =>
    side
      .map(({ name, stoichiometry, isFixed }) => {
        const count = stoichiometry && printExpression(stoichiometry);
        const isPlain = stoichiometry?.kind === 'number' || stoichiometry?.kind === 'name';
        return `${count ? (isPlain ? `${count} ` : `(${count}) `) : ''}${isFixed ? '$' : ''}${name}`;
      })
      .join(' + '),
  );
  return `${left} ${isReversible ? '<->' : '->'} ${right}`.trim();
}
