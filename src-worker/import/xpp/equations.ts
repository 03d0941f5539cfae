import { partsOf, type Expression } from '../../language/syntax.js';
import { named, number, substitute } from '../expressions.js';
import type { FormulaReader } from './formula.js';
import type { XppNames } from './names.js';
import { listed, type Remarks } from './remarks.js';
import type { XppDefinition } from './statements.js';

/** A definition in the names and expressions of the model language. */
export interface XppEquation extends Omit<XppDefinition, 'value'> {
  value: Expression;
}

/** The equation of each definition that has an effect, and initial values for the variables that have none. */
export function translate(
  definitions: XppDefinition[],
  reader: FormulaReader,
  names: XppNames,
  start: number,
  remarks: Remarks,
): { equations: Map<XppDefinition, XppEquation>; zeros: XppEquation[] } {
  const equations = new Map<XppDefinition, XppEquation>();
  const initials = new Map<XppDefinition, XppDefinition>();
  const unknowns = pairConstraints(definitions, remarks);
  for (const definition of definitions.filter((one) => !names.onlyShows(one))) {
    const { role, name, line } = definition;
    const owner = role === 'initial' ? names.find(name) : (unknowns.get(definition) ?? definition);
    if (!owner || (role === 'initial' && owner.role !== 'rate')) {
      return remarks.refuse(`"${name}" has an initial value, but no differential equation.`, line);
    }
    if (role === 'initial') {
      // The last one counts, but XPPAUT applies an array's formula after all numbers.
      const earlier = initials.get(owner);
      if (typeof earlier?.value === 'string' && typeof definition.value === 'number') {
        remarks.note(
          `The array's initial value on line ${earlier.line} replaces this one, as in XPPAUT.`,
          line,
        );
        continue;
      }
      if (earlier) equations.delete(earlier);
      initials.set(owner, definition);
    }
    equations.set(definition, { ...definition, name: names.spelling(owner), value: reader.read(definition) });
  }
  const zeros = definitions
    .filter((one) => one.role === 'rate' && !initials.has(one))
    .map((rate): XppEquation => ({
      role: 'initial',
      name: names.spelling(rate),
      value: number(0),
      line: rate.line,
    }));
  if (zeros.length > 0)
    remarks.note(`Starting at 0 for want of an initial value: ${listed(zeros.map(({ name }) => name))}.`);
  const starts = [...equations.values(), ...zeros].filter(({ role }) => role === 'initial');
  const atStart = new Map(starts.map(({ name, value }) => [name, value])).set('t', number(start));
  for (const unknown of unknowns.values()) {
    const guess = equations.get(unknown) as XppEquation;
    guess.role = 'initial';
    guess.value = substitute(guess.value, (name) => atStart.get(name) ?? named(name));
    atStart.set(guess.name, guess.value);
  }
  return { equations, zeros };
}

/** XPPAUT solves all constraints for all unknowns together, so any pairing will do. */
function pairConstraints(definitions: XppDefinition[], remarks: Remarks): Map<XppDefinition, XppDefinition> {
  const [constraints, unknowns] = ['constraint', 'unknown'].map((wanted) =>
    definitions.filter(({ role }) => role === wanted),
  );
  const unpaired = constraints.at(unknowns.length) ?? unknowns.at(constraints.length);
  if (unpaired) {
    remarks.refuse(
      `Each "0=" needs one "solv", but the file has ${constraints.length} and ${unknowns.length}.`,
      unpaired.line,
    );
  }
  return new Map(constraints.map((constraint, index) => [constraint, unknowns[index]]));
}

/** XPPAUT computes quantities from the top down. `order` has every name after those that it uses. */
export function noteForwardUses(equations: XppEquation[], order: string[], remarks: Remarks): void {
  const byName = new Map<string, XppEquation & { place: number }>();
  equations.forEach((equation, place) => {
    if (equation.role === 'quantity') byName.set(equation.name, { ...equation, place });
    if (equation.role === 'function') byName.set(`${equation.name}()`, { ...equation, place: -1 });
  });
  /** The place of the last quantity that an equation uses, itself or through functions. */
  const lastUsedBy = ({ value, argumentNames }: XppEquation): number => {
    let last = -1;
    for (const part of partsOf(value)) {
      const isGlobal = part.kind === 'name' && !argumentNames?.includes(part.name);
      const used = part.kind === 'call' ? `${part.name}()` : isGlobal ? part.name : '';
      last = Math.max(last, byName.get(used)?.place ?? -1);
    }
    return last;
  };
  for (const name of order) {
    const user = byName.get(name);
    if (!user) continue;
    const last = lastUsedBy(user);
    if (user.role === 'function') user.place = last;
    else if (last > user.place) {
      remarks.note(
        'A quantity is used above its definition. XPPAUT takes its previous value; here it has its present one.',
        user.line,
      );
    }
  }
  for (const equation of equations) {
    if ((equation.role !== 'derived' && equation.role !== 'initial') || lastUsedBy(equation) < 0) continue;
    remarks.note(
      `"${equation.name}" uses a quantity. XPPAUT first computes it with 0 for that quantity; here the quantity has its value.`,
      equation.line,
    );
  }
}
