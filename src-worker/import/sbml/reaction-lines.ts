/** SBML's reactions as reactions of the model language. */
import { NOWHERE } from '../../language/build.js';
import { printExpression } from '../../language/print.js';
import { printScheme } from '../../language/reactions.js';
import type { Expression, Participant } from '../../language/syntax.js';
import { binary, named, namesIn, number, unary } from '../expressions.js';
import type { Entity, Reference } from './network.js';
import type { SbmlStatement } from './statements.js';

const LIST_LENGTH = 100;

const referencesIn = ({ scheme }: Entity): Reference[] =>
  scheme ? [...scheme.reactants, ...scheme.products] : [];

/** A reaction needs a species, and "at" in it would be read as the word before the rate. */
export function fitsOnALine(reaction: Entity): boolean {
  const references = referencesIn(reaction);
  const formulas = [
    reaction.assigned?.value ?? [],
    references.map(({ stoichiometry }) => stoichiometry),
  ].flat();
  const names = [
    ...references.flatMap(({ species }) => [species.name, species.conversionFactor ?? []].flat()),
    ...formulas.flatMap((formula) => [...namesIn(formula)]),
  ];
  return references.length > 0 && names.every((name) => name.toLowerCase() !== 'at');
}

/** `variables` names what the lines change, by species. Any other species is written `$A`. */
export function reactionLine(reaction: Entity, variables: Map<Entity, string>): SbmlStatement {
  const { name, scheme, assigned, source, comment } = reaction;
  const participantOf = ({ species, stoichiometry }: Reference): Participant => {
    const isChanged = species.changes.some((change) => change.reaction === name);
    const variable = isChanged ? variables.get(species) : undefined;
    return {
      name: variable ?? species.name,
      isFixed: !variable,
      stoichiometry: countOf(stoichiometry, variable && species.conversionFactor),
      at: NOWHERE,
    };
  };
  const rate = assigned?.value ?? number(0);
  const sides = printScheme({
    kind: 'reaction',
    reactants: scheme?.reactants.map(participantOf) ?? [],
    products: scheme?.products.map(participantOf) ?? [],
    isReversible: scheme?.isReversible ?? false,
    rate,
    at: NOWHERE,
  });
  const head = `${name}: ${sides} at ${printExpression(rate)}`;
  return { section: 'Reactions', head, source: assigned?.source ?? source, comment };
}

function countOf(stoichiometry: Expression, factor: string | undefined): Expression | undefined {
  const value = stoichiometry.kind === 'number' ? stoichiometry.value : NaN;
  if (value === 1) return factor ? named(factor) : undefined;
  const count = value < 0 ? unary('-', number(-value)) : stoichiometry;
  return factor ? binary(count, '*', named(factor)) : count;
}

/** The `in` lines of those variables that are concentrations. */
export function volumeLines(
  variables: { name: string; volume?: string; species: Entity }[],
): SbmlStatement[] {
  const lines: SbmlStatement[] = [];
  const open = new Map<string, SbmlStatement>();
  for (const { name, volume, species } of variables) {
    if (!volume) continue;
    const line = open.get(volume);
    if (line && line.head.length + name.length < LIST_LENGTH) line.head += `, ${name}`;
    else {
      lines.push({ section: 'Reactions', head: `in ${volume}: ${name}`, source: species.source });
      open.set(volume, lines[lines.length - 1]);
    }
  }
  return lines;
}
