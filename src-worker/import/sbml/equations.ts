import { printExpression } from '../../language/print.js';
import type { Expression } from '../../language/syntax.js';
import { binary, named, number, substitute } from '../expressions.js';
import { over, times, weightedSum, type WeightedTerm } from './algebra.js';
import { noteOn } from './comments.js';
import { conservationLaws, type Law } from './conservation.js';
import { SbmlEvents } from './events.js';
import { amountRate, startFormulaOf, type Entity, type SbmlNetwork } from './network.js';
import { mustStayPositive } from './positive.js';
import { fitsOnALine, reactionLine, volumeLines } from './reaction-lines.js';
import { StartValues, varyingNames } from './start.js';
import type { SbmlStatement } from './statements.js';
import { describe, refuse } from './xml.js';

/** The variable that holds a species: itself, or its amount where its compartment changes in size. */
interface SpeciesHolder {
  species: Entity;
  name: string;
  /** The constant by which the variable is multiplied to give the amount. */
  volume?: string;
  start: Expression;
}

/** Turns a network into statements of the model language. */
export class Equations {
  statements: SbmlStatement[] = [];
  readonly notes: string[] = [];
  private readonly varying: Set<string>;
  private readonly values: StartValues;
  /** The parameters that hold the values at the start. */
  private readonly starts = new Map<Entity, string>();
  private readonly settable = new Map<Entity, SbmlStatement>();
  /** The reactions that are written as such. Any other is a quantity, and its species have equations. */
  private readonly reactions = new Map<string, Entity>();

  constructor(private readonly network: SbmlNetwork) {
    this.varying = varyingNames(network);
    this.values = new StartValues(network);
    for (const { name, argumentNames, value, source, comment } of network.functions.values()) {
      const head = `${name}(${argumentNames.join(', ')})`;
      this.statements.push({ section: 'Functions', head, value, source, comment });
    }
    const pools: SpeciesHolder[] = [];
    for (const entity of network.entities.values()) {
      // In the file's order, which finds cycles and keeps long chains of definitions from recursing.
      this.values.of(named(entity.name));
      if (entity.kind === 'species' && !entity.assigned && !entity.rate && !entity.constraint)
        pools.push(this.poolOf(entity));
      else if (fitsOnALine(entity)) this.reactions.set(entity.name, entity);
      else this.addEntity(entity);
    }
    this.addPools(pools);
    const held = pools.filter(({ name, species }) => name !== species.name);
    const events = new SbmlEvents(
      network,
      this.varying,
      new Map(held.map(({ species, name }) => [species, name])),
    );
    this.statements = this.statements.concat(events.statements);
    this.notes.push(
      ...noteOn(
        'In compartments that change in size, variables hold amounts',
        held.map(({ name }) => name),
      ),
      ...events.notes,
    );
    // Defining one of these may call for more, which the loop then reaches.
    for (const [entity, name] of this.starts) this.addConstant('Values at the start', name, entity);
    // Where other values at the start rest on a parameter that events set, one parameter gives them all.
    for (const [entity, statement] of this.settable)
      if (this.starts.has(entity)) statement.value = this.startOf(entity);
    if (!this.statements.some(({ section }) => section === 'Initial state')) this.addClock();
  }

  private add(
    section: SbmlStatement['section'],
    head: string,
    value: Expression,
    about: Omit<SbmlStatement, 'section' | 'head' | 'value'>,
  ): void {
    this.statements.push({ section, head, value, source: about.source, comment: about.comment });
  }

  private addEntity(entity: Entity): void {
    const { kind, name, assigned, rate, constraint, comment } = entity;
    if (assigned) {
      const section = kind === 'reaction' ? 'Reaction rates' : 'Assignment rules';
      this.add(section, name, assigned.value, { source: assigned.source, comment });
    } else if (constraint) {
      this.finiteStart(entity);
      const head = `0 = ${printExpression(constraint.value)} for ${name}`;
      this.statements.push({ section: 'Constraints', head, source: constraint.source, comment });
      const guess = entity.guess === undefined ? this.startOf(entity) : number(entity.guess);
      this.add('Initial state', `${name}(0)`, guess, { source: entity.source, comment: 'a first guess' });
    } else if (rate) {
      this.finiteStart(entity);
      this.add('Differential equations', `${name}'`, rate.value, { source: rate.source, comment });
      this.add('Initial state', `${name}(0)`, this.startOf(entity), { source: entity.source });
    } else {
      this.addConstant(kind === 'compartment' ? 'Compartments' : 'Parameters', name, entity);
      if (!entity.isSetByEvent) return;
      this.finiteStart(entity);
      this.settable.set(entity, this.statements[this.statements.length - 1]);
    }
  }

  /** A parameter must be finite, so any other constant is a quantity. */
  private addConstant(section: SbmlStatement['section'], name: string, entity: Entity): void {
    const formula = startFormulaOf(entity);
    if (!formula) return;
    const keyword = Number.isFinite(this.values.of(named(entity.name))) ? 'param ' : '';
    const comment = name === entity.name ? entity.comment : undefined;
    this.add(section, keyword + name, this.atStart(formula.value), { source: formula.source, comment });
  }

  private finiteStart({ name, source, initial }: Entity, factor?: string): number {
    const value = this.values.of(times(factor, named(name)));
    if (Number.isFinite(value)) return value;
    const reason = `The ${describe(source)} starts at ${value}.`;
    return refuse(
      initial?.source ?? source,
      `${reason} Look for a division by zero, such as by a compartment's size.`,
    );
  }

  private startOf(entity: Entity): Expression {
    const name = this.starts.get(entity) ?? this.network.names.fresh(`${entity.name}_0`);
    this.starts.set(entity, name);
    return named(name);
  }

  private atStart(expression: Expression): Expression {
    return substitute(expression, (name) => {
      const entity = this.network.entities.get(name);
      if (!this.varying.has(name)) return named(name);
      return entity ? this.startOf(entity) : number(this.network.start);
    });
  }

  private poolOf(species: Entity): SpeciesHolder {
    const { name, volume } = species;
    const start = this.startOf(species);
    if (!volume || !this.varying.has(volume)) return { species, name, volume, start };
    const amount = this.network.names.fresh(`${name}_amount`);
    this.add('Other species', name, over(named(amount), volume), { source: species.source });
    return { species, name: amount, start: binary(start, '*', this.atStart(named(volume))) };
  }

  private addPools(pools: SpeciesHolder[]): void {
    // A law eliminates its last species. As a total less the others, the largest loses the fewest digits.
    // Round-off may take it below 0, so one under a root or a logarithm is the last resort.
    const delicate = mustStayPositive(this.network);
    const reacting = pools
      .filter(({ species }) => species.changes.length > 0)
      .map((pool) => ({
        pool,
        isSafe: Number(!delicate.has(pool.species.name)),
        amount: Math.abs(this.finiteStart(pool.species, pool.species.volume)),
      }))
      .sort((a, b) => a.isSafe - b.isSafe || a.amount - b.amount)
      .map(({ pool }) => pool);
    const { laws, isComplete } = conservationLaws(reacting.map(({ species }) => rowOf(species)));
    const eliminated = new Set(laws.map((law) => reacting[law.dependent]));
    for (const law of laws) this.addLaw(law, reacting);
    const reacted: SpeciesHolder[] = [];
    for (const pool of pools.filter((candidate) => !eliminated.has(candidate))) {
      const { species, name, volume, start } = pool;
      if (species.changes.length === 0)
        this.add('Other species', species.isSetByEvent ? `param ${name}` : name, start, species);
      else {
        const isReacted = species.changes.every(({ reaction }) => this.reactions.has(reaction));
        if (isReacted) reacted.push(pool);
        else this.add('Differential equations', `${name}'`, over(amountRate(species), volume), species);
        this.add('Initial state', `${name}(0)`, start, isReacted ? species : { source: species.source });
      }
    }
    const variables = new Map(reacted.map(({ species, name }) => [species, name]));
    for (const reaction of this.reactions.values()) this.statements.push(reactionLine(reaction, variables));
    for (const line of volumeLines(reacted)) this.statements.push(line);
    const namesOf = (some: SpeciesHolder[]): string[] => some.map(({ species }) => species.name);
    this.notes.push(
      ...noteOn(
        'These species follow from conserved totals, and are reported as quantities',
        namesOf([...eliminated]),
      ),
    );
    if (!isComplete)
      this.notes.push('The network is too large for all its conserved totals to be eliminated.');
  }

  private addLaw({ dependent, weights }: Law, pools: SpeciesHolder[]): void {
    const own = pools[dependent];
    const members = [...weights].map(([index, weight]) => ({ pool: pools[index], weight }));
    const sharesVolume = members.every(({ pool }) => pool.volume === own.volume);
    const amountOf = (pool: SpeciesHolder, value: Expression): Expression =>
      sharesVolume ? value : times(pool.volume, value);
    const total = this.network.names.fresh(`${own.species.name}_total`);
    const atStart = members.map(({ pool, weight }) => ({ weight, value: amountOf(pool, pool.start) }));
    this.add('Conserved totals', `param ${total}`, weightedSum(atStart), { source: own.species.source });

    const others = members
      .filter(({ pool }) => pool !== own)
      .map(({ pool, weight }): WeightedTerm => ({
        weight: -weight,
        value: amountOf(pool, named(pool.name)),
      }));
    const rest = weightedSum([{ weight: 1, value: named(total) }, ...others]);
    const weight = weights.get(dependent) ?? 1;
    const amount = weight === 1 ? rest : binary(rest, '/', number(weight));
    this.add('Conserved totals', own.name, sharesVolume ? amount : over(amount, own.volume), own.species);
  }

  private addClock(): void {
    const name = this.network.names.fresh('clock');
    const about = { source: this.network.model };
    this.add('Differential equations', `${name}'`, number(1), about);
    this.add('Initial state', `${name}(0)`, number(this.network.start), about);
    this.notes.push(
      `The model has no differential equation, so the variable ${name} is added to count time.`,
    );
  }
}

/**
 * Each factor that is not a number makes a column of its own, so a law holds whatever its value is.
 * So does a species that an event sets, since no total that holds it is conserved.
 */
function rowOf({ name, changes, conversionFactor, isSetByEvent }: Entity): [string, number][] {
  const row = changes.map(({ reaction, weight, stoichiometry }): [string, number] => [
    [reaction, conversionFactor, stoichiometry && printExpression(stoichiometry)].join(' '),
    weight,
  ]);
  return isSetByEvent ? [...row, [name, 1]] : row;
}
