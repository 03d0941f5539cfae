/** A written model as SBML Level 3 Version 2. Its variables are parameters with rate rules. */
import { InputError } from '../../base/input-error.js';
import { joined, numberAt } from '../../language/build.js';
import type { BinaryOperator, Expression } from '../../language/syntax.js';
import { withLimitAtZero } from '../../reduce/written/limits-at-zero.js';
import type { WrittenModel } from '../../reduce/written/types.js';
import { printable } from '../safe-text.js';
import { withConditions, type ConditionalEvent } from './counted-events.js';
import { inSimplerFunctions } from './elementary.js';
import { Identifiers } from './identifiers.js';

const ARITHMETIC: Partial<Record<BinaryOperator, string>> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'divide',
  '^': 'power',
};
const RELATIONS: Partial<Record<BinaryOperator, string>> = {
  '<': 'lt',
  '<=': 'leq',
  '>': 'gt',
  '>=': 'geq',
  '==': 'eq',
  '!=': 'neq',
};
const FUNCTIONS = new Map([
  ...'exp ln abs floor sin cos tan sinh cosh tanh min max'.split(' ').map((name) => [name, name] as const),
  ...'sin cos tan sinh cosh tanh'.split(' ').map((name) => [`a${name}`, `arc${name}`] as const),
  ['sqrt', 'root'],
  ['ceil', 'ceiling'],
]);
const TIME = '<csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol>';

const escaped = (text: string): string =>
  printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const apply = (operator: string, ...args: string[]): string =>
  `<apply><${operator}/>${args.join('')}</apply>`;

/** Nothing for a list with no items. */
function element(
  name: string,
  attributes: Record<string, string | number | boolean | undefined>,
  ...content: string[][]
): string[] {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const head = [name, ...given.map(([key, value]) => `${key}="${escaped(String(value))}"`)].join(' ');
  const lines = content.flat();
  if (lines.length === 0) return name.startsWith('listOf') ? [] : [`<${head}/>`];
  return [`<${head}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}

class MathWriter {
  constructor(
    private readonly ids: Identifiers,
    private readonly start: number,
  ) {}

  math(value: Expression, isCondition = false): string[] {
    return element('math', { xmlns: 'http://www.w3.org/1998/Math/MathML' }, [
      isCondition ? this.truth(value) : this.number(value),
    ]);
  }

  private number(given: Expression): string {
    const value = withLimitAtZero(given) ?? given;
    if (value.kind === 'number') {
      const [digits, exponent] = String(value.value).split('e');
      return exponent
        ? `<cn type="e-notation">${digits}<sep/>${Number(exponent)}</cn>`
        : `<cn>${digits}</cn>`;
    }
    if (value.kind === 'name') {
      if (value.name === 't')
        return this.start ? apply('plus', TIME, this.number(numberAt(this.start))) : TIME;
      const id = this.ids.of(value.name);
      return id ? `<ci>${id}</ci>` : '<pi/>';
    }
    if (value.kind === 'unary' && value.operator === '-') return apply('minus', this.number(value.operand));
    const operator = value.kind === 'binary' && ARITHMETIC[value.operator];
    if (operator) return apply(operator, this.number(value.left), this.number(value.right));
    if (value.kind !== 'call') return this.choice(value, numberAt(1), numberAt(0));
    const { name, args } = value;
    if (name === 'if') return this.choice(args[0], args[1], args[2]);
    const own = FUNCTIONS.get(name);
    if (own) return apply(own, ...args.map((argument) => this.number(argument)));
    const simpler = inSimplerFunctions(value);
    if (!simpler) throw new InputError(`SBML has no function "${name}". Write the model in another format.`);
    return this.number(simpler);
  }

  private choice(test: Expression, then: Expression, otherwise: Expression): string {
    return `<piecewise><piece>${this.number(then)}${this.truth(test)}</piece><otherwise>${this.number(otherwise)}</otherwise></piecewise>`;
  }

  private truth(value: Expression): string {
    if (value.kind === 'unary' && value.operator === 'not') return apply('not', this.truth(value.operand));
    if (value.kind === 'binary') {
      const { operator, left, right } = value;
      if (operator === 'and' || operator === 'or')
        return apply(operator, this.truth(left), this.truth(right));
      const relation = RELATIONS[operator];
      if (relation) return apply(relation, this.number(left), this.number(right));
    }
    return this.truth(joined(value, '!=', numberAt(0)));
  }
}

export function sbmlOf(written: WrittenModel): string {
  const model = withConditions(written);
  const { variables, constraints, quantities, events, values, start, end } = model;
  const ids = new Identifiers(model, {
    maxLength: Infinity,
    ignoresCase: false,
    allows: (name) => /^[a-z_]/i.test(name),
  });
  const writer = new MathWriter(ids, start);
  const set = new Set(events.flatMap(({ assignments }) => assignments.map(({ name }) => name)));
  const parameters = [...model.parameters, ...model.constants];
  const declare = (name: string, isConstant: boolean): string[] =>
    element('parameter', { id: ids.of(name), value: values[name], constant: isConstant });
  const rule = (kind: string, key: string, name: string, value: Expression): string[] =>
    element(kind, { [key]: ids.of(name) }, writer.math(value));
  const starts = [...parameters, ...variables.map(({ name, initial }) => ({ name, value: initial }))].filter(
    ({ value }) => (value.kind === 'unary' ? value.operand : value).kind !== 'number',
  );
  // SBML leaves the order of simultaneous events to chance, unless they have priorities.
  const isRanked = events.length > 1 && events.every(({ priority }) => !priority);
  const eventOf = ({ trigger, priority, assignments }: ConditionalEvent, index: number): string[] => {
    const { condition, delay, options } = trigger;
    const rank = isRanked
      ? numberAt(events.length - index)
      : (priority ?? (events.length > 1 ? numberAt(0) : undefined));
    return element(
      'event',
      { useValuesFromTriggerTime: options.includes('snapshot') },
      element(
        'trigger',
        { initialValue: !options.includes('initially'), persistent: !options.includes('cancellable') },
        writer.math(condition, true),
      ),
      rank ? element('priority', {}, writer.math(rank)) : [],
      delay ? element('delay', {}, writer.math(delay)) : [],
      element(
        'listOfEventAssignments',
        {},
        ...assignments.map(({ name, value }) => rule('eventAssignment', 'variable', name, value)),
      ),
    );
  };
  const [title, ...paragraphs] = model.header;
  const span = `Simulate it from 0 to ${end - start}${start ? `: SBML's time 0 is t = ${start}` : ''}.`;
  const notes = [...paragraphs, span, ...ids.note()].map((paragraph) => `<p>${escaped(paragraph)}</p>`);
  const document = element(
    'sbml',
    { xmlns: 'http://www.sbml.org/sbml/level3/version2/core', level: 3, version: 2 },
    element(
      'model',
      { id: ids.fresh('reduced'), name: title },
      element('notes', {}, element('body', { xmlns: 'http://www.w3.org/1999/xhtml' }, notes)),
      element(
        'listOfParameters',
        {},
        ...parameters.map(({ name }) => declare(name, !set.has(name))),
        ...[...variables, ...constraints, ...quantities].map(({ name }) => declare(name, false)),
      ),
      element(
        'listOfInitialAssignments',
        {},
        ...starts.map(({ name, value }) => rule('initialAssignment', 'symbol', name, value)),
      ),
      element(
        'listOfRules',
        {},
        ...variables.map(({ name, rate }) => rule('rateRule', 'variable', name, rate)),
        ...constraints.map(({ residual }) => element('algebraicRule', {}, writer.math(residual))),
        ...quantities.map(({ name, value }) => rule('assignmentRule', 'variable', name, value)),
      ),
      element('listOfEvents', {}, ...events.map(eventOf)),
    ),
  );
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...document, ''].join('\n');
}
