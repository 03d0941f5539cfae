import { nameOfReaction } from './reactions.js';
import type { Model, Declaration, EventDeclaration, Expression, ReactionDeclaration } from './syntax.js';
import { expressionTex, factorTex, type Notation } from './tex-expression.js';
import { namerOf, type Namer } from './tex-names.js';

export interface TypesetLine {
  role: 'slow' | 'fast' | 'constraint' | 'definition' | 'index' | 'event' | 'reaction';
  /** The two sides of `=`, as TeX. An event has its first word on the left, and a reaction its name; neither has an `=`. */
  left: string;
  right: string;
  /** For a reaction: its rate, and whether it is fast. */
  reaction?: { rate: string; isFast: boolean };
}

const MAX_LISTED = 12;
const KINDS_IN_ORDER = ['reaction', 'rate', 'constraint', 'event', 'function', 'quantity', 'index'];

export function typesetEvent(
  { trigger, priority, assignments }: Omit<EventDeclaration, 'kind' | 'at'>,
  notation: Notation,
): TypesetLine {
  const tex = (expression: Expression): string => expressionTex(expression, notation);
  const clause = (word: string, value?: Expression): string =>
    value ? `\\ \\text{${word}}\\ ${tex(value)}` : '';
  const listed = (items: string[]): string =>
    [...items.slice(0, MAX_LISTED), ...(items.length > MAX_LISTED ? ['\\dots'] : [])].join(
      ',\\allowbreak\\ ',
    );
  const when =
    trigger.kind === 'when'
      ? tex(trigger.condition) +
        clause('after', trigger.delay) +
        trigger.options.map((option) => `\\ \\text{${option}}`).join('')
      : trigger.kind === 'at'
        ? listed(trigger.times.map(tex))
        : tex(trigger.period) + clause('from', trigger.from) + clause('to', trigger.to);
  const sets = assignments.map(({ target, value }) => `${tex(target)} \\leftarrow ${tex(value)}`);
  return {
    role: 'event',
    left: `\\text{${trigger.kind}}`,
    right: `${when}${clause('priority', priority)}\\colon\\allowbreak\\quad ${listed(sets)}`,
  };
}

function typesetReaction(reaction: ReactionDeclaration, model: Model, notation: Notation): TypesetLine {
  const [reactants, products] = [reaction.reactants, reaction.products].map(
    (side) =>
      side
        .map(
          ({ name, stoichiometry }) =>
            `${stoichiometry ? factorTex(stoichiometry, notation) : ''}${notation.nameTex(name)}`,
        )
        .join(' + ') || '\\emptyset',
  );
  return {
    role: 'reaction',
    left: reaction.label ? `${notation.nameTex(reaction.label.name)}\\colon` : '',
    right: `${reactants} ${reaction.isReversible ? '\\rightleftharpoons' : '\\rightarrow'} ${products}`,
    reaction: {
      rate: expressionTex(reaction.rate, notation),
      isFast: model.declaredFast.has(nameOfReaction(reaction)),
    },
  };
}

/** What stands right of a line's left side. */
export const restOfLine = ({ role, right }: TypesetLine): string =>
  role === 'event' || role === 'reaction' ? `\\ ${right}` : `{}= ${right}`;

function typesetLine(declaration: Declaration, model: Model, notation: Notation): TypesetLine[] {
  const { nameTex } = notation;
  if (declaration.kind === 'reaction') return [typesetReaction(declaration, model, notation)];
  if (declaration.kind === 'event') return [typesetEvent(declaration, notation)];
  if (declaration.kind === 'index') {
    const [from, to] = [declaration.from, declaration.to].map((end) => expressionTex(end, notation));
    const right = `${from}, \\dots, ${to}${declaration.periodic ? '\\quad\\text{(periodic)}' : ''}`;
    return [{ role: 'index', left: nameTex(declaration.name), right }];
  }
  if (!('value' in declaration) || declaration.kind === 'parameter') return [];
  const right = expressionTex(declaration.value, notation);
  if (declaration.kind === 'function') {
    const left = `${nameTex(declaration.name)}(${declaration.argumentNames.map((name) => nameTex(name)).join(', ')})`;
    return [{ role: 'definition', left, right }];
  }
  const { kind, name, subscripts, factor } = declaration;
  const member = nameTex(
    name,
    subscripts.map((subscript) => expressionTex(subscript, notation)),
  );
  if (kind === 'constraint')
    return [{ role: kind, left: '0', right: `${right}\\allowbreak\\quad\\text{for}\\ ${member}` }];
  if (kind !== 'rate') return [{ role: 'definition', left: member, right }];
  const left = `${factor ? factorTex(factor, notation) : ''}${member}'`;
  return [{ role: factor || model.declaredFast.has(name) ? 'fast' : 'slow', left, right }];
}

/** Sets a model's names so that no two look alike. */
export function namerOfModel({ declarations, equations }: Model): Namer {
  const named = [...declarations, ...[...equations.values()].flat()].flatMap((own) =>
    'name' in own && own.kind !== 'fast' ? own : [],
  );
  const families = named.filter((own) => 'subscripts' in own && own.subscripts.length > 0);
  return namerOf(
    named.map(({ name }) => name),
    families.map(({ name }) => name),
  );
}

/** The differential equations, then what they use, up to `most` lines in all. */
export function typesetModel(model: Model, most: number): { lines: TypesetLine[]; omitted: number } {
  const all = KINDS_IN_ORDER.flatMap((wanted) => model.declarations.filter(({ kind }) => kind === wanted));
  const notation = { functions: model.functions, nameTex: namerOfModel(model) };
  return {
    lines: all.slice(0, most).flatMap((declaration) => typesetLine(declaration, model, notation)),
    omitted: Math.max(0, all.length - most),
  };
}
