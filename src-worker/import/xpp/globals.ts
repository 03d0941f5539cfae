/** XPPAUT's `global` lines as events of the model language. */
import { printNumber } from '../../language/print.js';
import { partsOf, type Expression } from '../../language/syntax.js';
import { isTime, printEvent } from '../events.js';
import { binary, call, named, namesIn, number, substitute } from '../expressions.js';
import type { XppEquation } from './equations.js';
import type { FormulaReader } from './formula.js';
import { Formulas } from './formulas.js';
import { XPP_LIMITS } from './limits.js';
import { keyOf, type XppNames } from './names.js';
import { shortened, type Remarks } from './remarks.js';
import type { XppGlobal } from './statements.js';

/** XPPAUT overlooks a crossing that changes the condition by less. */
const MIN_CHANGE = 1e-10;
/** Two times that differ by less than this share are one instant. */
const INSTANT = 1e-12;
/** Targets that steer XPPAUT itself. */
const CONTROLS = new Map([
  ['out_put', '"out_put" is not applied: results are reported at their samples.'],
  ['no_interp', '"no_interp" is not applied: an event fires at its crossing, and not at the end of a step.'],
  ['arret', '"arret" is not applied: the run goes on to the end of its span.'],
]);

interface GlobalAssignment {
  target: string;
  isParameter: boolean;
  value: Expression;
  /** The step is taken only where this holds. */
  guard?: Expression;
  line: number;
}

interface Reset {
  source: XppGlobal;
  condition: Expression;
  steps: GlobalAssignment[];
}

export class Globals {
  /** The text of the events, at the line that each belongs to. */
  readonly texts = new Map<XppGlobal, string[]>();
  private readonly formulas: Formulas;
  private readonly resets: Reset[];

  constructor(
    globals: XppGlobal[],
    private readonly equations: XppEquation[],
    private readonly start: number,
    private readonly reader: FormulaReader,
    private readonly names: XppNames,
    private readonly remarks: Remarks,
  ) {
    this.formulas = new Formulas(equations);
    this.resets = globals.map((source) => this.read(source)).filter(({ steps }) => steps.length > 0);
    for (const reset of this.resets) if (reset.source.sign !== 0) this.addCrossing(reset);
    this.addStart(this.resets.filter(({ source }) => source.sign === 0));
  }

  /** XPPAUT works out `!name=…` again after an event, so one that rests on an event's target is no constant. */
  releaseDerivedParameters(): void {
    const targets = new Set(
      this.resets.flatMap(({ steps }) =>
        steps.filter((step) => step.isParameter).map(({ target }) => target),
      ),
    );
    if (targets.size === 0) return;
    for (const equation of this.equations)
      if (equation.role === 'derived' && this.formulas.reads(equation.value, targets))
        equation.role = 'quantity';
  }

  private read(source: XppGlobal): Reset {
    const { names, remarks } = this;
    const { line } = source;
    const formula = (value: string): Expression =>
      this.reader.read({ role: 'quantity', name: '', value, line });
    const steps = source.assignments.flatMap(([name, value]): GlobalAssignment[] => {
      const owner = names.find(name);
      const control = owner ? undefined : CONTROLS.get(keyOf(name));
      if (control) {
        remarks.note(control, line);
        return [];
      }
      if (owner?.role !== 'rate' && owner?.role !== 'parameter')
        return remarks.refuse(
          `"global" sets variables and parameters, and "${shortened(name)}" is neither.`,
          line,
        );
      return [
        {
          target: names.spelling(owner),
          isParameter: owner.role === 'parameter',
          value: formula(value),
          line,
        },
      ];
    });
    return { source, condition: formula(source.condition), steps };
  }

  /** XPPAUT needs the condition to go from one side of 0 to the other. To reach 0 and rest there is no crossing. */
  private addCrossing({ source, condition, steps }: Reset): void {
    const { formulas, remarks } = this;
    const isUpward = source.sign > 0;
    const factors = factorsOf(condition);
    const signed = factors.filter((factor) => !formulas.isNeverNegative(factor));
    const time = zeroInTime(condition, isUpward);
    if (signed.length === 0 || (time !== undefined && time <= this.start)) {
      remarks.note(
        'This event never fires, as in XPPAUT: its condition does not cross 0 after the start.',
        source.line,
      );
      return;
    }
    const crossing = signed.length === 1 ? signed[0] : condition;
    const gates =
      signed.length === 1 ? factors.filter((factor) => factor !== crossing && factor.kind !== 'number') : [];
    // Where the condition can rest at 0, a crossing is to reach 0 and to leave it at one instant.
    const reached = formulas.mayRestAtZero(crossing) ? this.names.fresh('zero_time') : undefined;
    const guards = [
      ...(gates.length > 0
        ? [
            binary(
              gates.reduce((a, b) => binary(a, '*', b)),
              '>',
              number(MIN_CHANGE),
            ),
          ]
        : []),
      ...(reached
        ? [
            binary(
              binary(named('t'), '-', named(reached)),
              '<',
              binary(number(INSTANT), '*', call('abs', named('t'))),
            ),
          ]
        : []),
    ];
    const guard = guards.length > 0 ? guards.reduce((a, b) => binary(a, 'and', b)) : undefined;
    const assignments = this.atOnce(steps.map((step) => ({ ...step, guard })));
    const trigger = time ?? compared(crossing, isUpward ? '>=' : '<=');
    this.texts.set(
      source,
      reached
        ? [
            `param ${reached} = ${printNumber(this.start - 1)}`,
            printEvent({ trigger, assignments: new Map([[reached, named('t')]]) }),
            printEvent({ trigger: compared(crossing, isUpward ? '>' : '<'), assignments }),
          ]
        : [printEvent({ trigger, assignments })],
    );
  }

  /** Sign 0 looks for an exact 0, and not for a crossing. XPPAUT looks twice at the start, and a step hardly ever finds one. */
  private addStart(resets: Reset[]): void {
    const { formulas, remarks } = this;
    if (resets.length === 0) return;
    const setLater = new Set(
      this.resets
        .filter(({ source }) => source.sign !== 0)
        .flatMap(({ steps }) => steps.map(({ target }) => target)),
    );
    const steps = resets.flatMap(({ source: { line }, condition, steps: own }) => {
      if (formulas.reads(condition, setLater))
        remarks.refuseFeature('global 0', 'on a condition that another event changes', line);
      if (own.some(({ value }) => formulas.readsQuantity(value)))
        remarks.note(
          'This event uses a quantity. At the start XPPAUT takes 0 for it; here it has its value.',
          line,
        );
      if (zeroInTime(condition, true) === this.start) return own;
      remarks.note(
        'With sign 0, an event fires only if its condition is exactly 0 at the start. As in XPPAUT, a crossing does not fire it: use 1 or -1.',
        line,
      );
      return own.map((step) => ({ ...step, guard: compared(condition, '==') }));
    });
    const assignments = this.atOnce(steps);
    const text = printEvent({ trigger: this.start, assignments });
    const targets = new Set(assignments.keys());
    const isRepeated = [...assignments.values()].some((value) => formulas.reads(value, targets));
    const { source } = resets[0];
    if (isRepeated) remarks.note('Events of sign 0 fire twice at the start, as in XPPAUT.', source.line);
    this.texts.set(source, isRepeated ? [text, text] : [text]);
  }

  /**
   * XPPAUT sets variables one after another, while parameters and quantities keep their old values until all is done.
   * An event here reads all its right sides first, so a variable that has been set is replaced by its formula.
   */
  private atOnce(steps: GlobalAssignment[]): Map<string, Expression> {
    const assignments = new Map<string, Expression>();
    const variables = new Map<string, Expression>();
    for (const { target, isParameter, value, guard, line } of steps) {
      if (this.formulas.readsInFunction(value, variables))
        this.remarks.refuseFeature(
          'global',
          'with a function that reads a variable which the event has just set',
          line,
        );
      const sizes = new Map(
        [...namesIn(value)].map((name) => [name, partsOf(variables.get(name) ?? named(name)).length]),
      );
      const size = partsOf(value).reduce(
        (sum, part) => sum + (part.kind === 'name' ? (sizes.get(part.name) ?? 1) : 1),
        0,
      );
      if (size > XPP_LIMITS.formula)
        this.remarks.refuse(
          `With the assignments before it written in, a formula may have at most ${XPP_LIMITS.formula} names, numbers and operators.`,
          line,
        );
      const now = substitute(value, (name) => variables.get(name) ?? named(name));
      const result = guard ? call('if', guard, now, assignments.get(target) ?? named(target)) : now;
      assignments.set(target, result);
      if (!isParameter) variables.set(target, result);
    }
    return assignments;
  }
}

const factorsOf = (expression: Expression): Expression[] =>
  expression.kind === 'binary' && expression.operator === '*'
    ? [...factorsOf(expression.left), ...factorsOf(expression.right)]
    : [expression];

/** `v - 1` against 0 is written `v >= 1`. */
const compared = (value: Expression, operator: '<' | '<=' | '==' | '>=' | '>'): Expression =>
  value.kind === 'binary' && value.operator === '-'
    ? binary(value.left, operator, value.right)
    : binary(value, operator, number(0));

/** The time at which `t` or `t-5` rises through 0, or `5-t` falls through it. */
function zeroInTime(condition: Expression, isUpward: boolean): number | undefined {
  if (isTime(condition)) return isUpward ? 0 : undefined;
  if (condition.kind !== 'binary' || condition.operator !== '-') return undefined;
  const [time, bound] = isUpward ? [condition.left, condition.right] : [condition.right, condition.left];
  return isTime(time) && bound.kind === 'number' ? bound.value : undefined;
}
