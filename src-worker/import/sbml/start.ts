import { Graph, numberOf, type Node } from '../../system/graph.js';
import { ExpressionLowering, TOP_SCOPE, type Steps } from '../../system/lower-expression.js';
import type { Expression, NameExpression } from '../../language/syntax.js';
import { named, namesIn } from '../expressions.js';
import { startFormulaOf, type SbmlNetwork } from './network.js';
import { Users } from '../users.js';
import { describe, refuse, type Element } from './xml.js';

/** The names whose values change with time. */
export function varyingNames({ entities }: Pick<SbmlNetwork, 'entities'>): Set<string> {
  const changing = ['t'];
  const users = new Users();
  for (const { name, assigned, rate, constraint, changes, volume, isSetByEvent } of entities.values()) {
    if (rate || constraint || isSetByEvent || changes.length > 0) changing.push(name);
    // A species that nothing changes keeps its amount, so its concentration follows its compartment.
    for (const used of assigned ? namesIn(assigned.value) : volume ? [volume] : []) users.add(name, used);
  }
  return users.reachedFrom(changing);
}

/** Evaluates formulas at the start, where initial assignments and assignment rules hold together. */
export class StartValues extends ExpressionLowering {
  private readonly known = new Map<string, Node>();
  /** The definitions being evaluated, outermost first. */
  private readonly open: Map<string, Element>;

  /** `given` replaces the values of some names. */
  constructor(
    private readonly network: SbmlNetwork,
    private readonly given?: (name: string) => number | undefined,
  ) {
    const open = new Map<string, Element>();
    super(network, new Graph(), () => {
      const [source = network.model] = open.values();
      return refuse(
        source,
        `The ${describe(source)} rests on definitions that nest too deeply, or call themselves.`,
      );
    });
    this.open = open;
    this.known.set('t', this.graph.constant(network.start)).set('π', this.graph.constant(Math.PI));
  }

  of(expression: Expression): number {
    return numberOf(this.lower(expression)) ?? NaN;
  }

  /** The values once some have moved at the start. Rules follow them, and initial assignments do not. */
  displacedTo(moved: Map<string, number>): (name: string) => number | undefined {
    return (name) =>
      moved.get(name) ?? (this.network.entities.get(name)?.assigned ? undefined : this.of(named(name)));
  }

  protected *reference({ name }: NameExpression): Steps {
    const given = this.given?.(name);
    if (given !== undefined) return this.graph.constant(given);
    const entity = this.network.entities.get(name);
    const formula = entity && startFormulaOf(entity);
    const known = this.known.get(name);
    if (known || !formula) return known ?? this.graph.constant(NaN);
    if (this.open.has(name)) {
      const path = [...this.open.keys(), name];
      refuse(
        formula.source,
        `These definitions form a cycle: ${path.slice(path.indexOf(name)).join(' → ')}.`,
      );
    }
    this.open.set(name, formula.source);
    const node = yield [formula.value, TOP_SCOPE];
    this.open.delete(name);
    this.known.set(name, node);
    return node;
  }

  protected formulaOf(name: string): Expression | undefined {
    return this.network.entities.get(name)?.assigned?.value;
  }

  protected sum(): never {
    throw new Error('SBML has no sums over an index.');
  }
}
