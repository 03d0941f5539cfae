import { formatCount, formatNumber } from '../../base/format.js';
import { invoke } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { toPools, toSpecies } from '../../system/pooled-state.js';
import { membersOf } from '../../system/program.js';
import type { EventLine } from '../../system/system.js';
import type { ConstraintWatch } from '../core/consistency.js';
import { NumericalFailure, type Position } from '../core/stepper.js';
import { Agenda, type Appointment } from './agenda.js';
import { Crossings } from './crossings.js';
import { guardsOf, rightSidesOf } from './event-kernels.js';
import { Recurrence } from './recurrence.js';
import type { SwitchWatch } from './switch-watch.js';

/** An event that fires so often at one instant will go on for ever. */
const MAX_AT_ONCE = 10_000;
/** A reset has died away once it changes no target by more than this share. */
const SPENT = 1e-6;

/** One member of a line. */
interface Event {
  line: EventLine;
  member: number;
  recurrence?: Recurrence;
  /** Its resets have shrunk to nothing. If they pile up, the state has a limit from which the run can go on. */
  isSpent?: boolean;
}

/** Fires a model's events. Their conditions are made of switches, so it is for a `SwitchWatch` to say when to look. */
export class EventWatch {
  /** How many have fired. */
  count = 0;
  readonly agenda: Agenda;
  private readonly crossings: Crossings | undefined;
  private readonly events: Event[];
  private readonly guards: ReturnType<typeof guardsOf>;
  /** The conditions as they were last seen. */
  private readonly wasTrue: Float64Array;
  /** What is to fire at the present instant. */
  private due: Appointment[] = [];

  constructor(
    private readonly kernels: Kernels,
    switches: SwitchWatch | undefined,
    private readonly constraints?: ConstraintWatch,
  ) {
    const { system } = kernels;
    this.crossings = switches && new Crossings(kernels, switches);
    this.guards = guardsOf(kernels);
    this.events = system.events.flatMap((line) =>
      Array.from({ length: membersOf(line) }, (_, member) => ({ line, member })),
    );
    this.wasTrue = Float64Array.from(this.events, ({ line }) => Number(!line.options.includes('initially')));
    this.agenda = new Agenda(system);
    this.agenda.open(
      this.events.flatMap(({ line, member }, event) =>
        line.clocks.map((clock) => ({ clock, event, member })),
      ),
    );
  }

  /**
   * Fires all that is due at a position, and sets the modes for what follows. True if that has changed the state.
   * With `isAtSwitch`, a step has led up to a switch there. `weights` are the inverses of that step's errors.
   */
  fire(here: Position, isAtSwitch: boolean, weights?: Float64Array): boolean {
    const { crossings, agenda } = this;
    if (isAtSwitch) crossings?.cross(here, weights, (isResolved) => this.look(here, isResolved));
    else {
      crossings?.jumpTo(here);
      this.look(here, true);
    }
    let hasJumped = false;
    for (const firings = new Map<number, number>(); ;) {
      while (agenda.isDueAt(here.time) && this.due.length <= MAX_AT_ONCE + this.events.length)
        this.due.push(agenda.take());
      const next = this.takeFirst();
      if (!next) return hasJumped;
      const times = (firings.get(next.event) ?? 0) + 1;
      if (times > MAX_AT_ONCE) throw this.cascade(next.event, here);
      firings.set(next.event, times);
      this.count++;
      const change = this.assign(next, here);
      if (change === 0) continue;
      hasJumped = true;
      this.constraints?.settle(here);
      crossings?.jumpTo(here);
      this.events[next.event].isSpent = change < SPENT && crossings?.hasReset;
      this.look(here, true);
    }
  }

  /** Triggers the events whose conditions have turned true, and cancels those that may be. */
  private look(here: Position, isResolved: boolean): void {
    const { events, wasTrue } = this;
    const { conditions, delays, kernel } = this.guards;
    this.load(here);
    invoke(kernel);
    for (let event = 0; event < events.length; event++) {
      if (conditions[event] === wasTrue[event]) continue;
      const { options } = events[event].line;
      wasTrue[event] = conditions[event];
      if (!conditions[event]) {
        if (options.includes('cancellable')) this.cancel(event);
        continue;
      }
      const verdict = (events[event].recurrence ??= new Recurrence()).judge(here.time, isResolved);
      if (verdict === 'piles up' && !events[event].isSpent) throw this.pileUp(event, here);
      if (verdict !== 'fires') continue;
      const delay = delays[event];
      if (!(delay >= 0))
        throw this.fault(
          event,
          here,
          `has a delay of ${formatNumber(delay)}`,
          'A delay must be a number, and not negative.',
        );
      const values = options.includes('snapshot') ? this.readRightSides(event, here) : undefined;
      const appointment = { time: here.time + delay, event, values };
      if (delay > 0) this.agenda.add(appointment);
      else this.due.push(appointment);
    }
  }

  private cancel(event: number): void {
    this.agenda.cancel(event);
    this.due = this.due.filter((appointment) => appointment.event !== event);
  }

  /** By priority, then by line and member, then by age. */
  private takeFirst(): Appointment | undefined {
    const { due } = this;
    const { priorities } = this.guards;
    let first = 0;
    for (let i = 1; i < due.length; i++) {
      const [own, best] = [due[i].event, due[first].event];
      if ((priorities[own] - priorities[best] || best - own) > 0) first = i;
    }
    return due.splice(first, 1)[0];
  }

  /** Returns the largest change of a target, as a share of its new value. */
  private assign({ event, values }: Appointment, here: Position): number {
    const { line, member } = this.events[event];
    const { state } = here;
    const given = values ?? this.readRightSides(event, here);
    let [next, change] = [0, 0];
    toSpecies(this.kernels.system, state);
    for (const { slots } of line.assignments) {
      for (let at = member; at < slots.length; at += membersOf(line)) {
        const value = given[next++];
        if (!Number.isFinite(value)) {
          const remedy = 'Look for a division by zero, or a root or logarithm of a negative number.';
          throw this.fault(
            event,
            here,
            `gives ${this.kernels.system.names[slots[at]]} no finite value`,
            remedy,
          );
        }
        if (state[slots[at]] !== value)
          change = Math.max(change, Math.abs((state[slots[at]] - value) / value));
        state[slots[at]] = value;
      }
    }
    toPools(this.kernels.system, state);
    return change;
  }

  private readRightSides(event: number, here: Position): number[] {
    const { line, member } = this.events[event];
    const { kernel, values } = rightSidesOf(this.kernels, line);
    this.load(here);
    invoke(kernel);
    const own: number[] = [];
    for (let at = member; at < values.length; at += membersOf(line)) own.push(values[at]);
    return own;
  }

  private load({ time, state }: Position): void {
    const { size, start } = this.kernels.system;
    copy(state, this.kernels.state, 0, size);
    this.kernels.state[size] = start + time;
  }

  private cascade(event: number, here: Position): NumericalFailure {
    return this.fault(
      event,
      here,
      `has fired ${formatCount(MAX_AT_ONCE)} times at this one instant: the events set each other off without end`,
      'Make one of them leave the condition of the next false, or give one a delay with "after".',
    );
  }

  private pileUp(event: number, here: Position): NumericalFailure {
    return this.fault(
      event,
      here,
      'fires at ever shorter intervals, which pile up at this time as the bounces of a ball do',
      'End the run earlier, or add an event that brings the motion to rest once it is small.',
    );
  }

  private fault(event: number, { time }: Position, finding: string, remedy: string): NumericalFailure {
    const { line, member } = this.events[event];
    const which = line.domain ? `, for ${line.describeMember(member)},` : '';
    const cause = `The event on line ${line.line}${which} ${finding}.`;
    return new NumericalFailure({ kind: 'event', time: this.kernels.system.start + time, cause, remedy });
  }
}
