/**
 * Constants that follow the parameters. A system is lowered and compiled at one set of values, and every choice
 * that looked at a value leaves a guard. While all guards hold, compiling again would give the same code, so new
 * values need only a replay of the arithmetic.
 */

/** One number, or one for each member of a domain. */
export type Value = number | Float64Array;

export const isUniform = (values: Int32Array | Float64Array): boolean =>
  values.every((value) => value === values[0] || Object.is(value, values[0]));

const collapsed = (value: Value): Value => (typeof value !== 'number' && isUniform(value) ? value[0] : value);

function isSame(a: Value, b: Value): boolean {
  if (typeof a === 'number' || typeof b === 'number') return a === b || Object.is(a, b);
  return a.every((entry, member) => Object.is(entry, b[member]));
}

export class Parametric {
  /** Set once code depends on this very value. */
  isPinned = false;

  constructor(
    readonly tape: Tape,
    public current: Value,
  ) {}

  pin(): Value {
    this.isPinned = true;
    if (typeof this.current === 'number') this.tape.noteLiteral(this.current);
    return this.current;
  }
}

/** How one system's parametric constants are computed, in order, and the guards on them. */
export class Tape {
  /** Each step computes a constant or checks a guard, and returns whether the code still serves. */
  private readonly steps: (() => boolean)[] = [];
  /**
   * Graphs share equal numbers, and simplify by 0 and ±1. So a parametric number must stay apart from every literal
   * and from every other one, unless it was equal to that from the start.
   */
  private readonly literals = new Set([0, 1, -1]);
  private readonly byValue = new Map<number, Parametric>();

  get length(): number {
    return this.steps.length;
  }

  /** The constant that `compute` gives, now and at each replay. It is a plain value where it may never change. */
  record(compute: () => Value): Parametric | Value {
    const value = collapsed(compute());
    const isFixed =
      typeof value === 'number'
        ? this.literals.has(value) || !Number.isFinite(value)
        : !value.every(Number.isFinite);
    const twin = typeof value === 'number' ? this.byValue.get(value) : undefined;
    if (isFixed || twin) {
      this.guard(() => isSame(collapsed(compute()), twin?.current ?? value));
      return twin ?? value;
    }
    const constant = new Parametric(this, value);
    if (typeof value === 'number') this.byValue.set(value, constant);
    this.steps.push(() => this.update(constant, collapsed(compute())));
    return constant;
  }

  guard(holds: () => boolean): void {
    this.steps.push(holds);
  }

  /** Returns the parametric constant that has this value, if any, which is pinned from now on. */
  noteLiteral(value: number): Parametric | undefined {
    this.literals.add(value);
    const twin = this.byValue.get(value);
    if (twin) twin.isPinned = true;
    return twin;
  }

  /** Computes every constant again. After a false, their values are void until a replay succeeds. */
  replay(): boolean {
    this.byValue.clear();
    return this.steps.every((step) => step());
  }

  private update(constant: Parametric, value: Value): boolean {
    const { current, isPinned } = constant;
    if (isPinned ? !isSame(value, current) : !this.isAlike(value, current)) return false;
    constant.current = value;
    if (typeof value === 'number') this.byValue.set(value, constant);
    return true;
  }

  private isAlike(value: Value, old: Value): boolean {
    if (typeof value === 'number')
      return (
        typeof old === 'number' &&
        Number.isFinite(value) &&
        !this.literals.has(value) &&
        !this.byValue.has(value)
      );
    return (
      typeof old !== 'number' &&
      value.every((entry, member) => Number.isFinite(entry) && (entry === 0) === (old[member] === 0))
    );
  }
}
