/** SBML's events as statements of the model language. */
import type { Expression } from '../../language/syntax.js';
import { printEvent, type ImportedEvent } from '../events.js';
import { binary, named, number } from '../expressions.js';
import { times } from './algebra.js';
import { EventOptions } from './event-options.js';
import type { Entity, SbmlNetwork, NetworkEvent } from './network.js';
import type { SbmlStatement } from './statements.js';

/** A priority above any that a model gives. */
const AT_ONCE = 1e300;

type Values = NetworkEvent['assignments'];

export class SbmlEvents {
  readonly statements: SbmlStatement[] = [];
  readonly notes: string[] = [];
  private readonly options: EventOptions;
  /** The concentrations that follow rate rules, and so are variables themselves. */
  private readonly concentrations: Entity[];

  /** `amounts` names the variables of the species whose compartments change in size. */
  constructor(
    private readonly network: SbmlNetwork,
    varying: Set<string>,
    private readonly amounts: Map<Entity, string>,
  ) {
    this.options = new EventOptions(network, varying);
    this.concentrations = [...network.entities.values()].filter(({ rate, volume }) => rate && volume);
    for (const event of network.events) this.addEvent(event);
    if (this.options.hasTies())
      this.notes.push(
        'Events that fire at one instant with equal priorities, or none, fire in the order of the file. SBML leaves that order to chance.',
      );
  }

  private addEvent(event: NetworkEvent): void {
    const { source, comment, condition, delay, priority, assignments } = event;
    const options = this.options.of(event);
    const time = options.includes('snapshot') ? undefined : this.options.fixedTimeOf(event);
    const head = time === undefined ? { trigger: condition, delay, options } : { trigger: time };
    const add = (line: ImportedEvent, remark = comment): void =>
      void this.statements.push({ section: 'Events', head: printEvent(line), source, comment: remark });
    // What turns the assigned values into variables is read at the firing, whenever the values are.
    const factors = [
      ...this.settingsOf(new Map([...assignments.keys()].map((key) => [key, number(1)]))).values(),
    ];
    if (!options.includes('snapshot') || !this.options.mayChange(factors, event))
      return add({ ...head, priority, assignments: this.settingsOf(assignments) });

    const declare = (wanted: string): string => {
      const name = this.network.names.fresh(wanted);
      this.statements.push({ section: 'Events', head: `param ${name}`, value: number(0), source });
      return name;
    };
    const held = [...assignments].map(([target, value]) => ({
      target,
      value,
      name: declare(`${target.name}_next`),
    }));
    const due = declare('due');
    add({
      ...head,
      priority,
      assignments: new Map(held.map(({ name, value }) => [name, value])).set(due, number(1)),
    });
    const settings = this.settingsOf(new Map(held.map(({ target, name }) => [target, named(name)])));
    add(
      {
        trigger: binary(named(due), '>', number(0.5)),
        priority: number(AT_ONCE),
        assignments: settings.set(due, number(0)),
      },
      'Completes the event above, with the sizes that the compartments have by then',
    );
  }

  /** The variables and parameters to set. A compartment that is resized keeps the amounts in it. */
  private settingsOf(values: Values): Map<string, Expression> {
    const settings = new Map<string, Expression>();
    const newSizeOf = ({ volume = '' }: Entity): Expression | undefined =>
      values.get(this.network.entities.get(volume) as Entity);
    for (const [target, value] of values) {
      const amount = this.amounts.get(target);
      settings.set(amount ?? target.name, amount ? times(target.volume, value) : value);
    }
    for (const species of this.concentrations) {
      const [size, { name, volume }] = [newSizeOf(species), species];
      if (size) settings.set(name, binary(times(volume, settings.get(name) ?? named(name)), '/', size));
    }
    return settings;
  }
}
