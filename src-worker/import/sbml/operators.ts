/** MathML's operators in the model language. */
import type { BinaryOperator, Expression } from '../../language/syntax.js';
import { binary, call, number, unary } from '../expressions.js';
import { chain } from './algebra.js';

export const MAX_ARGUMENTS = 1000;

export interface Operator {
  fewest: number;
  most: number;
  build: (args: Expression[]) => Expression;
}

const one = (build: (a: Expression) => Expression): Operator => ({
  fewest: 1,
  most: 1,
  build: ([a]) => build(a),
});
const two = (build: (a: Expression, b: Expression) => Expression): Operator => ({
  fewest: 2,
  most: 2,
  build: ([a, b]) => build(a, b),
});
const many = (operator: BinaryOperator, ofNone: number, prepare = (a: Expression) => a): Operator => ({
  fewest: 0,
  most: Infinity,
  build: (args) => (args.length > 0 ? chain(operator, args.map(prepare)) : number(ofNone)),
});
const extreme = (name: string): Operator => ({
  fewest: 1,
  most: MAX_ARGUMENTS,
  build: (args) => (args.length > 1 ? call(name, ...args) : args[0]),
});
const plain = (name: string): Operator => one((a) => call(name, a));
const not = (a: Expression): Expression => unary('not', a);
const truthOf = (a: Expression): Expression => not(not(a));
/** Any number but 0 is true, and the result is 1 or 0 even of a single operand. */
const logical = (operator: 'and' | 'or', ofNone: number): Operator => {
  const joined = many(operator, ofNone);
  return { ...joined, build: (args) => (args.length === 1 ? truthOf(args[0]) : joined.build(args)) };
};
export const inverse = (a: Expression): Expression => binary(number(1), '/', a);

const RECIPROCALS = { sec: 'cos', csc: 'sin', cot: 'tan', sech: 'cosh', csch: 'sinh', coth: 'tanh' };

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...Object.entries(RECIPROCALS).flatMap(([reciprocal, name]): [string, Operator][] => [
    [name, plain(name)],
    [`arc${name}`, plain(`a${name}`)],
    [reciprocal, one((a) => inverse(call(name, a)))],
    [`arc${reciprocal}`, one((a) => call(`a${name}`, inverse(a)))],
  ]),
  ...Object.entries<Operator>({
    plus: many('+', 0),
    times: many('*', 1),
    minus: { fewest: 1, most: 2, build: ([a, b]) => (b ? binary(a, '-', b) : unary('-', a)) },
    divide: two((a, b) => binary(a, '/', b)),
    power: two((a, b) => binary(a, '^', b)),
    abs: plain('abs'),
    exp: plain('exp'),
    ln: plain('ln'),
    floor: plain('floor'),
    ceiling: plain('ceil'),
    min: extreme('min'),
    max: extreme('max'),
    and: logical('and', 1),
    or: logical('or', 0),
    xor: many('!=', 0, truthOf),
    not: one(not),
    implies: two((a, b) => binary(not(a), 'or', b)),
    neq: two((a, b) => binary(a, '!=', b)),
  }),
]);

/** These hold between each operand and the next. */
export const RELATIONS: ReadonlyMap<string, BinaryOperator> = new Map(
  Object.entries({ eq: '==', lt: '<', leq: '<=', gt: '>', geq: '>=' } as const),
);

/** Operators that the language lacks, as functions that the imported model defines for itself. */
export const DEFINED_OPERATORS: ReadonlyMap<string, { args: string[]; body: string; comment: string }> =
  new Map(
    Object.entries({
      quotient: { args: ['a', 'b'], body: 'if(a/b < 0, ceil(a/b), floor(a/b))', comment: 'Rounds towards 0' },
      rem: {
        args: ['a', 'b'],
        body: 'a - b*if(a/b < 0, ceil(a/b), floor(a/b))',
        comment: 'Has the sign of a',
      },
      factorial: {
        args: ['n'],
        body: `if(n >= 0 and n == floor(n), round(sqrt(2*π*n)^sign(n)*(n/exp(1))^n*exp(if(n < 1, 0,
        1/(12*n) - 1/(360*n^3) + 1/(1260*n^5) - 1/(1680*n^7) + 1/(1188*n^9)))), 0/0)`,
        comment: "Stirling's series, for whole numbers",
      },
    }),
  );
