import { PRECISION } from '../../linalg/vectors.js';
import { currentOf, memberOf, type ConstantNode } from '../../system/graph.js';
import type { Clock, System } from '../../system/system.js';

/** A firing that is to come. Its time is counted from the start of the span. */
export interface Appointment {
  time: number;
  /** The event's number, with the lines one after another. */
  event: number;
  /** Its right sides, if they were read when it was triggered. */
  values?: number[];
  /** For a periodic event: this is at `first + round·period`, and none comes after `last`. */
  repeat?: { first: number; period: number; last: number; round: number };
}

/** The firings to come, in the order of time. A periodic event has only its next one here. */
export class Agenda {
  /** The latest first, so that the next is popped. */
  private waiting: Appointment[] = [];
  private readonly span: number;

  constructor(private readonly system: Pick<System, 'start' | 'end'>) {
    this.span = system.end - system.start;
  }

  /** The time of the next firing; the end of the span for one that round-off has put just beside it. */
  get nextTime(): number {
    const time = this.waiting.at(-1)?.time ?? Infinity;
    return Math.abs(time - this.span) <= this.slackAt(this.span) ? this.span : time;
  }

  /** Times that differ by no more are one instant, as 3 × 0.1 and 0.3 are. */
  slackAt(time: number): number {
    return 4 * PRECISION * (time + Math.abs(this.system.start));
  }

  /** Enters the first firings of the timed events. Those before the start are left out. */
  open(clocks: { clock: Clock; event: number; member: number }[]): void {
    const { start } = this.system;
    const appointments = clocks.flatMap(({ clock, event, member }): Appointment[] => {
      const valueOf = (node: ConstantNode | undefined, unset: number): number =>
        node ? memberOf(currentOf(node), member) : unset;
      const first = valueOf(clock.first, start) - start;
      if (!clock.period) return first >= -this.slackAt(0) ? [{ time: first, event }] : [];
      const period = valueOf(clock.period, NaN);
      const round = Math.max(0, Math.ceil((-first - this.slackAt(Math.abs(first))) / period));
      return this.roundOf(event, { first, period, last: valueOf(clock.last, Infinity) - start, round });
    });
    this.waiting = appointments.reverse().sort((a, b) => b.time - a.time);
  }

  add(appointment: Appointment): void {
    const { waiting } = this;
    let [low, high] = [0, waiting.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (waiting[middle].time > appointment.time) low = middle + 1;
      else high = middle;
    }
    waiting.splice(low, 0, appointment);
  }

  cancel(event: number): void {
    this.waiting = this.waiting.filter((appointment) => appointment.event !== event);
  }

  isDueAt(time: number): boolean {
    return this.nextTime <= time + this.slackAt(time);
  }

  /** Removes the next firing, and enters the one that follows it. */
  take(): Appointment {
    const taken = this.waiting.pop() as Appointment;
    const { event, repeat } = taken;
    if (repeat)
      for (const next of this.roundOf(event, { ...repeat, round: repeat.round + 1 })) this.add(next);
    return taken;
  }

  private roundOf(event: number, repeat: NonNullable<Appointment['repeat']>): Appointment[] {
    const time = repeat.first + repeat.round * repeat.period;
    return time <= repeat.last + this.slackAt(Math.abs(time) + Math.abs(repeat.first))
      ? [{ time, event, repeat }]
      : [];
  }
}
