import { MODEL_LIMITS } from '../../base/limits.js';
import { childrenOf, type Expression } from '../../language/syntax.js';
import { binary, call, named, number } from '../expressions.js';
import { chain, literal } from './algebra.js';
import { DEFINED_OPERATORS, OPERATORS, RELATIONS, inverse, type Operator } from './operators.js';
import { attribute, elementsIn, quoted, readNumber, refuse, tagOf, textParts, type Element } from './xml.js';

/** Level 3 fixes this value, whatever has been measured since. */
const AVOGADRO = 6.02214179e23;
/** Chained relations repeat their operands, so a formula can be far larger than its file. */
const MAX_REPEATED = 100_000;

const CONSTANTS = new Map(
  Object.entries({
    true: number(1),
    false: number(0),
    // Unlike pi, no SBML id can hide π.
    pi: named('π'),
    exponentiale: call('exp', number(1)),
    infinity: literal(Infinity),
    notanumber: literal(NaN),
  }),
);

/** What the ids in a formula stand for. */
export interface MathScope {
  value: (id: string, at: Element) => Expression;
  rateOf: (id: string, at: Element) => Expression;
}

export interface Functions {
  own: (id: string, at: Element) => Operator;
  isRateOf: (id: string) => boolean;
  /** One of `DEFINED_OPERATORS`. */
  defined: (tag: string, at: Element) => Operator;
}

export const textOf = (element: Element): string => textParts(element).join('').trim();

export const symbolOf = (element: Element): string | undefined =>
  tagOf(element) === 'csymbol' ? attribute(element, 'definitionURL')?.split('/symbols/')[1] : undefined;

export const withoutSemantics = (element: Element): Element =>
  tagOf(element) === 'semantics' ? withoutSemantics(partsOf(element, 1, Infinity)[0]) : element;

export function partsOf(element: Element, fewest: number, most = fewest): Element[] {
  const parts = elementsIn(element);
  if (parts.length < fewest || parts.length > most)
    refuse(element, `<${tagOf(element)}> cannot have ${parts.length} parts.`);
  return parts;
}

/** Reads SBML's subset of MathML. */
export class MathReader {
  private repeated = 0;
  private readonly measures = new WeakMap<Expression, { depth: number; size: number }>();

  constructor(private readonly functions: Functions) {}

  read(element: Element, scope: MathScope): Expression {
    const expression = this.build(withoutSemantics(element), scope);
    if (this.measure(expression).depth > MODEL_LIMITS.depth)
      refuse(element, `A formula may chain at most ${MODEL_LIMITS.depth} operations.`);
    return expression;
  }

  private measure(expression: Expression): { depth: number; size: number } {
    const known = this.measures.get(expression);
    if (known) return known;
    const own = { depth: 0, size: 1 };
    for (const child of childrenOf(expression)) {
      const { depth, size } = this.measure(child);
      own.depth = Math.max(own.depth, depth + 1);
      own.size += size;
    }
    this.measures.set(expression, own);
    return own;
  }

  private build(element: Element, scope: MathScope): Expression {
    const tag = tagOf(element);
    if (tag === 'apply') return this.apply(element, scope);
    if (tag === 'piecewise') return this.piecewise(element, scope);
    if (tag === 'ci') return scope.value(textOf(element), element);
    if (tag === 'cn') return readConstant(element);
    if (symbolOf(element) === 'time') return named('t');
    if (symbolOf(element) === 'avogadro') return number(AVOGADRO);
    return CONSTANTS.get(tag) ?? refuseUnknown(element, 'a value');
  }

  private piecewise(element: Element, scope: MathScope): Expression {
    const parts = elementsIn(element);
    if (parts.length >= MODEL_LIMITS.nesting)
      refuse(element, `<piecewise> must have fewer than ${MODEL_LIMITS.nesting} pieces.`);
    const otherwise = parts.find((part) => tagOf(part) === 'otherwise');
    let rest = otherwise ? this.read(partsOf(otherwise, 1)[0], scope) : literal(NaN);
    for (const piece of parts.filter((part) => part !== otherwise).reverse()) {
      if (tagOf(piece) !== 'piece') refuseUnknown(piece, 'a piece');
      const [value, condition] = partsOf(piece, 2);
      rest = call('if', this.read(condition, scope), this.read(value, scope), rest);
    }
    return rest;
  }

  private apply(element: Element, scope: MathScope): Expression {
    const [head, ...operands] = partsOf(element, 1, Infinity);
    const tag = tagOf(head);
    if (symbolOf(head) === 'delay')
      refuse(head, 'The delay symbol cannot be imported: delays are not supported.');
    if (symbolOf(head) === 'rateOf' || (tag === 'ci' && this.functions.isRateOf(textOf(head)))) {
      if (operands.length !== 1 || tagOf(operands[0]) !== 'ci') refuse(head, 'rateOf takes one id.');
      return scope.rateOf(textOf(operands[0]), head);
    }
    const relation = RELATIONS.get(tag);
    if (relation) {
      if (operands.length < 2) refuse(head, `"${tag}" needs at least 2 arguments.`);
      const sides = operands.map((operand) => this.read(operand, scope));
      for (const inner of sides.slice(1, -1)) this.repeated += this.measure(inner).size;
      if (this.repeated > MAX_REPEATED)
        refuse(head, `The formulas expand by more than ${MAX_REPEATED} terms.`);
      return chain(
        'and',
        sides.slice(1).map((right, i) => binary(sides[i], relation, right)),
      );
    }
    if (tag === 'root' || tag === 'log') return this.qualified(head, operands, scope);
    const { fewest, most, build } = this.operatorOf(head);
    if (operands.length < fewest || operands.length > most)
      refuse(head, `${quoted(textOf(head) || tag)} cannot take ${operands.length} arguments.`);
    const args: Expression[] = [];
    for (const operand of operands) args.push(this.read(operand, scope));
    return build(args);
  }

  private operatorOf(head: Element): Operator {
    const tag = tagOf(head);
    if (tag === 'ci') return this.functions.own(textOf(head), head);
    if (DEFINED_OPERATORS.has(tag)) return this.functions.defined(tag, head);
    return OPERATORS.get(tag) ?? refuseUnknown(head, 'an operator');
  }

  /** A root is square and a logarithm decimal, unless a qualifier says otherwise. */
  private qualified(head: Element, parts: Element[], scope: MathScope): Expression {
    const isRoot = tagOf(head) === 'root';
    const qualifier = parts.find((part) => tagOf(part) === (isRoot ? 'degree' : 'logbase'));
    const operands = parts.filter((part) => part !== qualifier);
    if (operands.length !== 1) refuse(head, `"${tagOf(head)}" cannot take ${operands.length} arguments.`);
    const value = this.read(operands[0], scope);
    const given = qualifier && this.read(partsOf(qualifier, 1)[0], scope);
    if (!given || (given.kind === 'number' && given.value === (isRoot ? 2 : 10)))
      return call(isRoot ? 'sqrt' : 'log10', value);
    return isRoot ? binary(value, '^', inverse(given)) : binary(call('ln', value), '/', call('ln', given));
  }
}

function refuseUnknown(element: Element, role: string): never {
  const name = attribute(element, 'definitionURL') ?? tagOf(element);
  return refuse(element, `${quoted(name)} is not ${role} in SBML's MathML.`);
}

function readConstant(element: Element): Expression {
  const type = attribute(element, 'type') ?? 'real';
  const parts = textParts(element).map((part) => part.trim());
  const [first, , second] = parts;
  if ((attribute(element, 'base') ?? '10') !== '10') refuse(element, 'Numbers must be in base 10.');
  if ((type === 'real' || type === 'integer') && parts.length === 1)
    return literal(readNumber(first, element));
  if (type === 'e-notation' && parts.length === 3) {
    // Joining the digits rounds once, where a product with a power of ten would round twice.
    const [digits, shift = '0'] = first.split(/e/i, 2);
    return literal(
      readNumber(`${digits}e${readNumber(second, element) + readNumber(shift, element)}`, element),
    );
  }
  if (type === 'rational' && parts.length === 3)
    return binary(literal(readNumber(first, element)), '/', literal(readNumber(second, element)));
  return refuse(element, `This is not a number of the type ${quoted(type)} in SBML's MathML.`);
}
