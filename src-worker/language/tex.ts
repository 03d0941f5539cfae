import type { Model, Declaration } from './syntax.js';
import { expressionTex, factorTex, type Notation } from './tex-expression.js';
import { namerOf, type Namer } from './tex-names.js';

export interface TypesetLine {
  role: 'slow' | 'fast' | 'definition' | 'index';
  /** The two sides of `=`, as TeX. */
  left: string;
  right: string;
}

const KINDS_IN_ORDER = ['rate', 'function', 'quantity', 'index'];

function typesetLine(declaration: Declaration, model: Model, notation: Notation): TypesetLine[] {
  const { nameTex } = notation;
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
  if (kind !== 'rate') return [{ role: 'definition', left: member, right }];
  const left = `${factor ? factorTex(factor, notation) : ''}${member}'`;
  return [{ role: factor || model.declaredFast.has(name) ? 'fast' : 'slow', left, right }];
}

/** Sets a model's names so that no two look alike. */
export function namerOfModel({ declarations }: Model): Namer {
  const named = declarations.filter((declaration) => 'name' in declaration);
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
