import { MODEL_LIMITS } from '../base/limits.js';
import type { Fail } from './model-error.js';
import { childrenOf, type BinaryOperator, type Expression, type SourcePlace } from './syntax.js';
import type { Token } from './tokens.js';

export const NOT_PRECEDENCE = 3;
export const SIGN_PRECEDENCE = 7;
const COMPARISON = 4;
export const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  or: 1,
  and: 2,
  '<': COMPARISON,
  '<=': COMPARISON,
  '>': COMPARISON,
  '>=': COMPARISON,
  '==': COMPARISON,
  '!=': COMPARISON,
  '+': 5,
  '-': 5,
  '*': 6,
  '/': 6,
  '^': 8,
};

export const placeOf = ({ line, column, length }: SourcePlace): SourcePlace => ({ line, column, length });

function binaryOperatorOf(token: Token | undefined): BinaryOperator | undefined {
  const text = token?.text === '&' ? 'and' : token?.text === '|' ? 'or' : token?.text.toLowerCase();
  return text !== undefined && Object.hasOwn(PRECEDENCE, text) ? (text as BinaryOperator) : undefined;
}

/** Reads expressions from the tokens of one statement, by precedence climbing. */
export class ExpressionParser {
  private position = 0;
  private nesting = 0;
  private readonly depths = new Map<Expression, number>();

  constructor(
    private readonly tokens: Token[],
    private readonly fail: Fail,
  ) {}

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  accept(text: string): boolean {
    const matches = this.peek()?.text.toLowerCase() === text;
    if (matches) this.position++;
    return matches;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  expectEnd(): void {
    if (this.peek()) this.unexpected('an operator or the end of the line');
  }

  name(): Token {
    const token = this.peek();
    if (token?.kind !== 'name') return this.unexpected('a name');
    this.position++;
    return token;
  }

  expression(weakest = 1): Expression {
    let left = this.operand();
    let hasCompared = false;
    for (;;) {
      const operator = binaryOperatorOf(this.peek());
      if (operator === undefined || PRECEDENCE[operator] < weakest) break;
      const at = placeOf(this.tokens[this.position++]);
      const isComparison = PRECEDENCE[operator] === COMPARISON;
      if (isComparison && hasCompared) this.fail('Comparisons do not chain. Write "a < b and b < c".', at);
      hasCompared = isComparison;
      const right =
        operator === '^' ? this.nested(SIGN_PRECEDENCE) : this.expression(PRECEDENCE[operator] + 1);
      left = this.measured({ kind: 'binary', operator, left, right, at });
    }
    return left;
  }

  /** What follows a bracket, a sign or the sign of a power. */
  private nested(weakest?: number): Expression {
    if (++this.nesting > MODEL_LIMITS.nesting) {
      this.fail(
        `An expression may nest at most ${MODEL_LIMITS.nesting} deep.`,
        this.tokens[this.position - 1],
      );
    }
    const inner = this.expression(weakest);
    this.nesting--;
    return inner;
  }

  private operand(): Expression {
    const token = this.peek();
    if (!token) return this.unexpected('a value');
    const at = placeOf(token);
    if (this.accept('+')) return this.nested(SIGN_PRECEDENCE);
    if (this.accept('-')) {
      return this.measured({ kind: 'unary', operator: '-', operand: this.nested(SIGN_PRECEDENCE), at });
    }
    if (this.accept('!') || this.accept('not')) {
      return this.measured({ kind: 'unary', operator: 'not', operand: this.nested(NOT_PRECEDENCE), at });
    }
    if (this.accept('(')) {
      const inner = this.nested();
      this.close(')', token);
      return inner;
    }
    if (token.kind === 'symbol') return this.unexpected('a value');
    this.position++;
    if (token.kind === 'name') return this.measured(this.reference(token));
    const value = Number(token.text);
    if (!Number.isFinite(value)) this.fail(`The number ${token.text} is too large.`, at);
    return { kind: 'number', value, at };
  }

  private reference(token: Token): Expression {
    const at = placeOf(token);
    const name = token.text;
    if (this.peek()?.text !== '(') {
      return { kind: 'name', name, subscripts: this.peek()?.text === '[' ? this.list(']') : [], at };
    }
    const args = this.list(')');
    if (name.toLowerCase() !== 'sum') return { kind: 'call', name, args, at };
    const [index, body] = args;
    if (args.length !== 2 || index.kind !== 'name' || index.subscripts.length > 0) {
      this.fail('A sum takes an index and a term, as in sum(j, y[j]).', at);
    }
    return { kind: 'sum', index: index.name, body, at };
  }

  private list(closer: string): Expression[] {
    const opener = this.tokens[this.position++];
    const items: Expression[] = [];
    do items.push(this.nested());
    while (this.accept(','));
    if (items.length > MODEL_LIMITS.arguments)
      this.fail(`Brackets may list at most ${MODEL_LIMITS.arguments} arguments or subscripts.`, opener);
    this.close(closer, opener);
    return items;
  }

  private close(closer: string, opener: Token): void {
    if (!this.peek()) this.fail(`This "${opener.text}" is never closed.`, opener);
    this.expect(closer);
  }

  private measured(expression: Expression): Expression {
    let depth = 0;
    for (const child of childrenOf(expression)) depth = Math.max(depth, 1 + (this.depths.get(child) ?? 0));
    if (depth > MODEL_LIMITS.depth) {
      const reason = `An expression may chain at most ${MODEL_LIMITS.depth} operations. Name parts of it.`;
      this.fail(reason, expression.at);
    }
    this.depths.set(expression, depth);
    return expression;
  }

  private unexpected(wanted: string): never {
    const [before, token, after] = [-1, 0, 1].map((offset) => this.tokens[this.position + offset]);
    if (!token) return this.fail(`Expected ${wanted} after "${before.text}".`, before);
    const comma = token.text === ',' ? [before, after] : [this.tokens[this.position - 2], token];
    if ((token.text === ',' || before?.text === ',') && comma.every((part) => part?.kind === 'number')) {
      const [whole, fraction] = comma.map((part) => part.text);
      this.fail(`"${whole},${fraction}" has a decimal comma. Write ${whole}.${fraction}.`, token);
    }
    if (token.text === ',' && this.tokens.slice(this.position).some(({ text }) => text === '=')) {
      this.fail('Equations on one line are separated by ";".', token);
    }
    const followsValue = before && (before.kind !== 'symbol' || before.text === ')' || before.text === ']');
    if (followsValue && wanted !== '"="' && (token.kind !== 'symbol' || token.text === '(')) {
      const product = `${before.text}*${token.text}`;
      this.fail(`An operator is missing before "${token.text}". For a product write ${product}.`, token);
    }
    if (token.text === "'") this.fail('Only first derivatives exist, and only left of "=".', token);
    return this.fail(`Expected ${wanted}, but found "${token.text}".`, token);
  }
}
