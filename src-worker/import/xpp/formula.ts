import { InputError } from '../../base/input-error.js';
import { suggest } from '../../language/model-error.js';
import { evaluateConstant } from '../../system/parameters.js';
import { printExpression } from '../../language/print.js';
import type { BinaryOperator, Expression } from '../../language/syntax.js';
import { binary, call, named, number, unary } from '../expressions.js';
import { FormulaTokens, IS_NAME, IS_NUMBER, tokensOf } from './formula-tokens.js';
import { FUNCTIONS, REFUSED_FUNCTIONS } from './functions.js';
import { XPP_LIMITS } from './limits.js';
import { keyOf } from './names.js';
import { shortened } from './remarks.js';
import type { XppDefinition } from './statements.js';

const SUM_INDEX = "i'";
/** Longer sums are bracketed in halves, which keeps them shallow. */
const TERMS_IN_A_ROW = 128;

const [ADDING, MULTIPLYING, RAISING] = [1, 2, 3];
const COMPARISONS: BinaryOperator[] = ['<', '<=', '>', '>=', '==', '!='];
/** All bind leftwards, and a comparison binds as tightly as a power. */
const OPERATORS = new Map<string, [BinaryOperator, number]>([
  ['+', ['+', ADDING]],
  ['-', ['-', ADDING]],
  ['|', ['or', ADDING]],
  ['*', ['*', MULTIPLYING]],
  ['/', ['/', MULTIPLYING]],
  ['&', ['and', MULTIPLYING]],
  ['^', ['^', RAISING]],
  ['**', ['^', RAISING]],
  ...COMPARISONS.map((sign): [string, [BinaryOperator, number]] => [sign, [sign, RAISING]]),
]);

/** Reads a file's formulas as XPPAUT does, with names resolved and sums written out. */
export class FormulaReader extends FormulaTokens {
  private nesting = 0;
  private argumentNames: string[] = [];
  private sumIndex?: number;
  private summed = 0;
  private readonly bracketed = new WeakSet<Expression>();

  read({ value, line, argumentNames = [] }: XppDefinition): Expression {
    if (typeof value === 'number') return number(value);
    this.start(value, line);
    this.argumentNames = argumentNames;
    const expression = this.expression();
    if (this.position < this.tokens.length) this.unexpected('an operator');
    return expression;
  }

  private expression(weakest = ADDING): Expression {
    let left = this.operand(weakest);
    for (;;) {
      const [operator, precedence = 0] = OPERATORS.get(this.tokens[this.position]) ?? [];
      if (!operator || precedence < weakest) break;
      this.position++;
      const right = this.expression(precedence + 1);
      if (operator === '^' && this.isBare(left, ['^'])) {
        this.remarks.note('Powers bind leftwards, as in XPPAUT: a^b^c is (a^b)^c.', this.line);
      }
      if (operator !== 'and' && operator !== 'or') this.noteComparison(left, right);
      left = binary(left, operator, right);
    }
    return left;
  }

  /** What follows a bracket or a sign. */
  private nested(weakest?: number): Expression {
    if (++this.nesting > XPP_LIMITS.nesting)
      this.refuse(`A formula may nest at most ${XPP_LIMITS.nesting} deep.`);
    const inner = this.expression(weakest);
    this.nesting--;
    return inner;
  }

  private operand(weakest: number): Expression {
    const signed = (): Expression => this.nested(Math.max(weakest, RAISING));
    if (this.accept('+')) return signed();
    if (this.accept('-')) {
      const operand = signed();
      this.noteComparison(operand);
      return unary('-', operand);
    }
    if (!this.names.find('not') && this.accept('not')) return unary('not', signed());
    const token = this.tokens[this.position] ?? '';
    if (token === '(') return this.inBrackets();
    if (!IS_NUMBER.test(token) && !IS_NAME.test(token)) this.unexpected('a value');
    this.position++;
    if (!IS_NUMBER.test(token))
      return this.tokens[this.position] === '(' ? this.call(token) : this.value(token);
    if (!Number.isFinite(Number(token))) this.refuse(`The number ${shortened(token)} is too large.`);
    return number(Number(token));
  }

  private value(name: string): Expression {
    const key = keyOf(name);
    const argument = this.argumentNames.find((candidate) => keyOf(candidate) === key);
    if (argument) return named(argument);
    if (key === SUM_INDEX && this.sumIndex !== undefined) return number(this.sumIndex);
    const definition = this.names.find(name);
    if (definition) return named(this.names.spelling(definition));
    if (key === 't' || key === 'pi' || key === 'π') return named(key);
    return this.refuse(`Unknown name "${shortened(name)}".${suggest(name, this.names.known())}`);
  }

  private call(name: string): Expression {
    const key = keyOf(name);
    const own = this.names.find(name);
    if (own?.argumentNames)
      return call(this.names.spelling(own), ...this.list(name, own.argumentNames.length));
    if (key === 'if') return call('if', this.inBrackets(), this.inBrackets('then'), this.inBrackets('else'));
    if (key === 'sum') return this.sum();
    if (key === 'shift') return this.shift();
    const builtin = FUNCTIONS.get(key);
    if (builtin) return call(builtin.name, ...this.list(name, builtin.arity));
    if (own) this.refuse(`"${name}" is not a function. For a product write ${name}*(…).`);
    const meaning = REFUSED_FUNCTIONS.get(key);
    if (meaning) this.remarks.refuseFeature(key, meaning, this.line);
    return this.refuse(
      `Unknown function "${shortened(name)}".${suggest(name, [...FUNCTIONS.keys(), ...this.names.known()])}`,
    );
  }

  private list(name: string, arity: number): Expression[] {
    this.expect('(');
    const items = [this.nested()];
    while (this.accept(',')) items.push(this.nested());
    this.expect(')');
    if (items.length !== arity)
      this.refuse(`${name} takes ${arity} argument${arity > 1 ? 's' : ''}, not ${items.length}.`);
    return items;
  }

  /** `sum(a,b)of(term)`, whose term is read again for each value of `i'`. */
  private sum(): Expression {
    if (this.sumIndex !== undefined) this.remarks.refuseFeature('sum', 'inside another sum', this.line);
    const [from, to] = this.list('sum', 2).map((limit) => this.wholeNumber(limit, 'sum'));
    const start = this.position;
    const terms: Expression[] = [];
    do {
      this.position = start;
      this.sumIndex = from + terms.length;
      terms.push(this.inBrackets('of'));
      if ((this.summed += this.position - start) > XPP_LIMITS.summed) {
        this.refuse(
          `Written out, a file's sums may have at most ${XPP_LIMITS.summed} names, numbers and operators.`,
        );
      }
    } while (terms.length <= to - from);
    this.sumIndex = undefined;
    return to < from ? number(0) : total(terms);
  }

  /** `shift(x, n)` is the name defined n places after `x`. */
  private shift(): Expression {
    const [base, distance] = this.list('shift', 2);
    const isGlobal = base.kind === 'name' && !this.argumentNames.includes(base.name);
    const origin = isGlobal ? this.names.find(base.name) : undefined;
    if (!origin) return this.refuse('shift starts from the name of a variable or a parameter.');
    const offset = this.wholeNumber(distance, 'shift');
    const target =
      this.names.shifted(origin, offset) ??
      this.refuse(`Nothing is defined ${offset} places after "${origin.name}".`);
    return named(this.names.spelling(target));
  }

  private wholeNumber(expression: Expression, feature: string): number {
    if (expression.kind === 'number') return Math.trunc(expression.value);
    const text = printExpression(expression);
    const words = tokensOf(text, this.names);
    if (words.some((word) => this.names.values.has(word))) {
      this.remarks.note(
        `"${feature}" is written out for the file's parameter values, and will not follow them.`,
        this.line,
      );
    }
    try {
      if (!words.some((word) => this.argumentNames.includes(word)))
        return Math.trunc(evaluateConstant(text, this.names.values));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return this.remarks.refuseFeature(
      feature,
      `with ${shortened(text)}, which is not a fixed number`,
      this.line,
    );
  }

  private inBrackets(word?: string): Expression {
    if (word) this.expect(word);
    this.expect('(');
    const inner = this.nested();
    this.expect(')');
    this.bracketed.add(inner);
    return inner;
  }

  private isBare(expression: Expression, operators: BinaryOperator[]): boolean {
    return (
      expression.kind === 'binary' &&
      operators.includes(expression.operator) &&
      !this.bracketed.has(expression)
    );
  }

  private noteComparison(...operands: Expression[]): void {
    if (!operands.some((operand) => this.isBare(operand, COMPARISONS))) return;
    this.remarks.note('A comparison binds before arithmetic, as in XPPAUT: a+b<c is a+(b<c).', this.line);
  }
}

function total(terms: Expression[]): Expression {
  if (terms.length <= TERMS_IN_A_ROW) return terms.reduce((sum, term) => binary(sum, '+', term));
  const half = terms.length >> 1;
  return binary(total(terms.slice(0, half)), '+', total(terms.slice(half)));
}
