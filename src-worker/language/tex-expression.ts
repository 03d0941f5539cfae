import { NOT_PRECEDENCE, PRECEDENCE } from './parse-expression.js';
import { partsOf, type BinaryOperator, type CallExpression, type Expression } from './syntax.js';
import { numberTex, type Namer } from './tex-names.js';

/** Beyond this many operations and operands, the rest of an expression is left as ⋯. */
const MAX_NODES = 160;

const [SUM, PRODUCT, POWER] = [PRECEDENCE['+'], PRECEDENCE['*'], PRECEDENCE['^']];
const ATOM = POWER + 1;

const SIGNS: Partial<Record<BinaryOperator, string>> = {
  '<=': '\\le',
  '>=': '\\ge',
  '==': '=',
  '!=': '\\ne',
  and: '\\land',
  or: '\\lor',
};

const FENCES = new Map([
  ['abs', ['\\lvert', '\\rvert']],
  ['floor', ['\\lfloor', '\\rfloor']],
  ['ceil', ['\\lceil', '\\rceil']],
]);

interface Printed {
  tex: string;
  /** How tightly it holds together as it is printed, which for a fraction is not as it was typed. */
  binding: number;
  /** It ends in a Σ, which would seem to take in a further factor. */
  isOpen?: boolean;
}

/** What a model adds to the notation: its own functions, and how its names are set. */
export interface Notation {
  functions: Pick<ReadonlySet<string>, 'has'>;
  nameTex: Namer;
  /** Replaces the limit beyond which an expression is shortened. */
  maxNodes?: number;
}

const bracketed = (tex: string): string => `{\\left(${tex}\\right)}`;
const atLeast = (binding: number, part: Printed): string =>
  part.binding < binding ? bracketed(part.tex) : part.tex;
/** A minus sign never follows another operator. */
const following = (binding: number, part: Printed): string =>
  part.tex.startsWith('-') ? bracketed(part.tex) : atLeast(binding, part);

function product(left: Printed, right: Printed): Printed {
  const first = left.isOpen ? bracketed(left.tex) : atLeast(PRODUCT, left);
  const second = following(PRODUCT, right);
  // Side by side, 2·3 would read as 23, and 2·⅓ as a mixed number.
  const needsDot = /^\d/.test(second) || (/\d$/.test(first) && second.startsWith('\\frac'));
  return { tex: `${first}${needsDot ? ' \\cdot ' : '\\,'}${second}`, binding: PRODUCT, isOpen: right.isOpen };
}

function fraction(above: Printed, below: Printed): Printed {
  const sign = above.binding >= PRODUCT && above.tex.startsWith('-') ? '-' : '';
  return { tex: `${sign}\\frac{${above.tex.slice(sign.length)}}{${below.tex}}`, binding: PRODUCT };
}

function binary(operator: BinaryOperator, left: Printed, right: Printed): Printed {
  if (operator === '*') return product(left, right);
  if (operator === '/') return fraction(left, right);
  const binding = PRECEDENCE[operator];
  if (operator === '^') return { tex: `${atLeast(ATOM, left)}^{${right.tex}}`, binding };
  if (binding === SUM) {
    return { tex: `${atLeast(SUM, left)} ${operator} ${following(PRODUCT, right)}`, binding };
  }
  const isLogical = binding < NOT_PRECEDENCE;
  const first = atLeast(isLogical ? binding : SUM, left);
  return { tex: `${first} ${SIGNS[operator] ?? operator} ${atLeast(binding + 1, right)}`, binding };
}

function call({ name, args }: CallExpression, notation: Notation): Printed {
  const parts = args.map((argument) => print(argument, notation));
  const list = parts.map(({ tex }) => tex).join(', ');
  const applied = (head: string): Printed => ({ tex: head + bracketed(list), binding: ATOM });
  if (notation.functions.has(name)) return applied(notation.nameTex(name));
  const builtin = name.toLowerCase();
  const fence = FENCES.get(builtin);
  if (fence) return { tex: `{\\left${fence[0]} ${list}\\right${fence[1]}}`, binding: ATOM };
  if (builtin === 'sqrt') return { tex: `\\sqrt{${list}}`, binding: POWER };
  if (builtin === 'pow') return binary('^', parts[0], parts[1]);
  if (builtin !== 'if') return applied(`\\mathrm{${builtin.replace(/^log(\d+)$/, 'log_{$1}')}}`);
  const [condition, then, otherwise] = parts.map(({ tex }) => tex);
  const cases = `${then} & \\text{if } ${condition} \\\\ ${otherwise} & \\text{otherwise}`;
  return { tex: `\\begin{cases} ${cases} \\end{cases}`, binding: 0 };
}

function print(expression: Expression, notation: Notation): Printed {
  switch (expression.kind) {
    case 'number': {
      const tex = numberTex(expression.value);
      return { tex, binding: tex.includes('^') ? PRODUCT : ATOM };
    }
    case 'name': {
      const subscripts = expression.subscripts.map((subscript) => print(subscript, notation).tex);
      return { tex: notation.nameTex(expression.name, subscripts), binding: ATOM };
    }
    case 'call':
      return call(expression, notation);
    case 'sum': {
      const body = following(PRODUCT, print(expression.body, notation));
      return { tex: `\\sum_{${notation.nameTex(expression.index)}} ${body}`, binding: PRODUCT, isOpen: true };
    }
    case 'unary': {
      const operand = print(expression.operand, notation);
      return expression.operator === '-'
        ? { tex: `-${following(PRODUCT, operand)}`, binding: PRODUCT, isOpen: operand.isOpen }
        : { tex: `\\lnot ${atLeast(ATOM, operand)}`, binding: NOT_PRECEDENCE };
    }
    case 'binary':
      return binary(expression.operator, print(expression.left, notation), print(expression.right, notation));
  }
}

const sizeOf = (expression: Expression): number => partsOf(expression).length;

/** The leading terms of a long sum, with the sign of the first that is left out. */
function printShortened(expression: Expression, notation: Notation): Printed {
  let [kept, size, rest] = [expression, sizeOf(expression), ''];
  while (size > (notation.maxNodes ?? MAX_NODES)) {
    if (kept.kind !== 'binary' || PRECEDENCE[kept.operator] !== SUM) return { tex: '\\cdots', binding: ATOM };
    [kept, size, rest] = [kept.left, size - 1 - sizeOf(kept.right), ` ${kept.operator} \\cdots`];
  }
  const printed = print(kept, notation);
  return rest ? { tex: atLeast(SUM, printed) + rest, binding: SUM } : printed;
}

/** An expression whose names have been checked, with only the brackets that a reader needs. */
export function expressionTex(expression: Expression, notation: Notation): string {
  return printShortened(expression, notation).tex;
}

/** The same, to stand before something that it multiplies. */
export function factorTex(expression: Expression, notation: Notation): string {
  return product(printShortened(expression, notation), { tex: '', binding: ATOM }).tex;
}
