/** A written model as a file for XPPAUT. */
import { InputError } from '../../base/input-error.js';
import { namesIn } from '../../import/expressions.js';
import { joined } from '../../language/build.js';
import { printExpression, printNumber } from '../../language/print.js';
import type { Expression } from '../../language/syntax.js';
import { blocksOf } from '../../reduce/written/blocks.js';
import { commentLines } from '../../reduce/written/model-text.js';
import { withLimitAtZero } from '../../reduce/written/limits-at-zero.js';
import type { WrittenModel } from '../../reduce/written/types.js';
import { withConditions, type ConditionalEvent } from './counted-events.js';
import { inSimplerFunctions } from './elementary.js';
import { Identifiers } from './identifiers.js';

const MAX_NAME_LENGTH = 9;
/** A longer part of a formula becomes a quantity, which keeps a line within XPPAUT's limits. */
const MAX_PART_LENGTH = 120;
const MAX_PARAMETERS = 290;
const OUTPUT_STEPS = 1000;
/** XPPAUT places an event on a straight line between two of its steps, so those must be short. */
const STEPS_PER_OUTPUT_WITH_EVENTS = 100;
/** XPPAUT misses a crossing on which a step ends, so timed events come later by this share of the span. */
const EVENT_DELAY = 1e-9;

/** XPPAUT 6 ignores `newt_tol`, and accepts any residual under 1e-3. */
const RESIDUAL_SCALE = '1e6';

const spareConstraint = (name: string): string[] => [
  '# XPPAUT leaves quantities as they were when it last nudged an unknown, so the last one is a spare.',
  `0=${name}`,
  `solve ${name}=0`,
];

const FUNCTIONS =
  'exp ln log10 sqrt abs sign heav sin cos tan asin acos atan atan2 sinh cosh tanh erf erfc min max'.split(
    ' ',
  );
const RESERVED = new Set([
  ...FUNCTIONS,
  ...`t pi log flr ceil mod ran normal delay if then else not sum of shift ishift del_shft besselj bessely besseli hom_bcs
    lgamma poisson set start end nxxqq mouse_x mouse_y mouse_vx mouse_vy`.split(/\s+/),
]);
const BINDING: Record<string, number> = { '+': 1, '-': 1, '*': 2, '/': 2 };
const ATOM = 3;
const SIGNS: Record<string, string> = { and: '&', or: '|' };

class FormulaWriter {
  /** The quantities, in the order in which XPPAUT must compute them. */
  readonly lines: string[] = [];

  constructor(private readonly ids: Identifiers) {}

  define(name: string, value: Expression): string {
    this.lines.push(`${name}=${this.text(value)}`);
    return name;
  }

  /** `splits` is false where no quantity may be used. */
  text(value: Expression, weakest = 0, splits = true): string {
    const [text, binding] = this.print(withLimitAtZero(value) ?? value, splits);
    if (splits && weakest > 0 && text.length > MAX_PART_LENGTH) {
      const name = this.ids.fresh('part');
      this.lines.push(`${name}=${text}`);
      return name;
    }
    return binding < weakest ? `(${text})` : text;
  }

  /** XPPAUT binds powers and comparisons in its own way, so their operands are always bracketed. */
  private print(value: Expression, splits: boolean): [text: string, binding: number] {
    const inner = (part: Expression, weakest = 0.5): string => this.text(part, weakest, splits);
    switch (value.kind) {
      case 'number':
        return [printNumber(value.value), value.value < 0 ? 1 : ATOM];
      case 'name':
        return [this.ids.of(value.name) ?? (value.name === 't' ? 't' : 'pi'), ATOM];
      case 'unary':
        return value.operator === '-'
          ? [`-${inner(value.operand, ATOM)}`, 2]
          : [`${inner(value.operand, ATOM)}==0`, 0.5];
      case 'binary': {
        const { operator, left, right } = value;
        const own = BINDING[operator];
        if (own) return [inner(left, own) + operator + inner(right, own + 0.5).replace(/^-.*/, '($&)'), own];
        return [
          inner(left, ATOM) + (SIGNS[operator] ?? operator) + inner(right, ATOM),
          operator === '^' ? 2.5 : 0.5,
        ];
      }
      case 'call': {
        const { name, args } = value;
        if (name === 'if')
          return [`if(${inner(args[0])})then(${inner(args[1])})else(${inner(args[2])})`, 0.5];
        const own =
          name === 'floor' ? 'flr' : FUNCTIONS.includes(name) && args.length <= 2 ? name : undefined;
        if (own) return [`${own}(${args.map((argument) => inner(argument)).join(',')})`, ATOM];
        return this.print(inSimplerFunctions(value) as Expression, splits);
      }
      case 'sum':
        throw new Error('A written model has no sums over an index.');
    }
  }
}

function globalOf(
  { trigger, priority, assignments }: ConditionalEvent,
  isTimed: boolean,
  ids: Identifiers,
  writer: FormulaWriter,
): string {
  const { condition, delay, options } = trigger;
  const isCrossing = condition.kind === 'binary' && /^[<>]/.test(condition.operator);
  const lacking = !isCrossing
    ? 'a condition that is not one inequality'
    : delay
      ? 'a delay'
      : priority
        ? 'a priority'
        : !isTimed && options.includes('initially')
          ? '"initially"'
          : '';
  if (lacking || condition.kind !== 'binary')
    throw new InputError(
      `XPPAUT has no event with ${lacking}, as in "when ${printExpression(condition)}". Write the model as mgt or sbml.`,
    );
  // XPPAUT sets variables one after another, but quantities keep their values meanwhile.
  const settings = assignments.map(({ name, value }, i) => {
    const readsEarlier = assignments.slice(0, i).some((earlier) => namesIn(value).has(earlier.name));
    return `${ids.of(name)}=${readsEarlier ? writer.define(ids.fresh('next'), value) : writer.text(value, 0.5)}`;
  });
  const crossing = writer.text(joined(condition.left, '-', condition.right), 0.5);
  return `global ${condition.operator.startsWith('>') ? 1 : -1} {${crossing}} {${settings.join(';')}}`;
}

export function odeOf(written: WrittenModel): string {
  const { start, end } = written;
  const model = withConditions(written, Number((EVENT_DELAY * (end - start)).toPrecision(1)));
  const { variables, constraints, quantities, events, values } = model;
  const allows = (name: string): boolean =>
    /^[a-z]/i.test(name) && !RESERVED.has(name.toLowerCase()) && !/^arg\d+$/i.test(name);
  const ids = new Identifiers(model, { maxLength: MAX_NAME_LENGTH, ignoresCase: true, allows });
  const idOf = (name: string): string => ids.of(name) as string;
  const writer = new FormulaWriter(ids);
  const numbered = (word: string, name: string): string =>
    `${word} ${idOf(name)}=${printNumber(values[name])}`;

  const parameters = [...model.parameters, ...model.constants];
  if (parameters.length > MAX_PARAMETERS)
    throw new InputError(
      `XPPAUT takes at most ${MAX_PARAMETERS} parameters, and this model has ${parameters.length}. Write it as mgt or sbml.`,
    );
  // A derived parameter cannot be set, cannot use a quantity, and would follow a parameter that an event sets.
  const set = new Set(events.flatMap(({ assignments }) => assignments.map(({ name }) => name)));
  const fixed = new Set(parameters.map(({ name }) => name).filter((name) => !set.has(name)));
  const parameterLines = parameters.map(({ name, value }) => {
    const [used, formula] = [[...namesIn(value)], writer.text(value, 0, false)];
    const isDerived =
      used.length > 0 &&
      [name, ...used].every((own) => fixed.has(own)) &&
      formula.length <= 3 * MAX_PART_LENGTH;
    return isDerived ? `!${idOf(name)}=${formula}` : numbered('par', name);
  });

  // XPPAUT computes quantities from the top down.
  const formulas = new Map(quantities.map(({ name, value }) => [name, value]));
  for (const name of blocksOf(new Map(quantities.map(({ name, value }) => [name, namesIn(value)]))).flat())
    writer.define(idOf(name), formulas.get(name) as Expression);
  const equations = [
    ...variables.map(({ name, rate }) => `${idOf(name)}'=${writer.text(rate)}`),
    ...constraints.flatMap(({ name, residual }) => [
      `0=${RESIDUAL_SCALE}*${writer.text(residual, ATOM)}`,
      numbered('solve', name),
    ]),
    ...(constraints.length > 0 ? spareConstraint(ids.fresh('spare')) : []),
  ];
  const globals = events.map((event) =>
    globalOf(event, !written.events.some(({ trigger }) => trigger === event.trigger), ids, writer),
  );
  const shown = [...quantities.filter(({ isNew, isShown }) => isNew && isShown), ...constraints].map(
    ({ name }) => idOf(name),
  );
  const stride = events.length > 0 ? STEPS_PER_OUTPUT_WITH_EVENTS : 1;
  // CVODE steps past an output, and XPPAUT would then test a condition on the quantities of that later time.
  const method = events.length > 0 ? 'qualrk' : 'cvode';
  const step = Number(((end - start) / OUTPUT_STEPS / stride).toPrecision(12));
  const sections = [
    commentLines([...model.header, ...ids.note()].map((paragraph) => paragraph.replaceAll('\\', '/'))),
    parameterLines,
    writer.lines,
    equations,
    globals,
    shown.map((name) => `aux ${name}=${name}`),
    variables.map(({ name }) => numbered('init', name)),
    [
      `@ t0=${printNumber(start)},total=${printNumber(end - start)},dt=${printNumber(step)},njmp=${stride}`,
      `@ meth=${method},tol=1e-9,atol=1e-14,bound=1e30,maxstor=${2 * OUTPUT_STEPS * stride}`,
      ...(constraints.length > 0 ? ['@ newt_tol=1e-12,newt_iter=100,jac_eps=1e-7'] : []),
      'done',
    ],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
