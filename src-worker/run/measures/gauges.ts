/** What each kind of measure makes of a curve, which it is given piece by piece. Memory does not grow with the steps. */
import { formatNumber } from '../../base/format.js';
import type { LoweredMeasure } from '../../system/system.js';
import type { Panel } from './panel.js';

/** A stretch over which the curve only rises or only falls. A jump has no panel. */
export interface Piece {
  from: number;
  to: number;
  first: number;
  last: number;
  panel?: Panel;
}

export interface Gauge {
  /** Whether it needs the pieces between the turning points, and not only whole panels. */
  readonly needsTurns: boolean;
  /** `noise` is the size of a swing that the run's error could make. */
  add(piece: Piece, noise: number): void;
  /** An event fires at the end of the last piece. */
  noteEvent?(): void;
  /** Why its value may mislead. */
  doubt?(): [finding: string, remedy: string] | undefined;
  /** Whether nothing that follows can change its value. */
  isSettled?(): boolean;
  /** `start` is the model's time at which those of the pieces begin. */
  value(start: number): number;
}

/** A rise of more pieces than this keeps every second one. */
const MAX_PIECES = 4096;
/** A rise is a cycle if it has this share of the largest swing. */
const CYCLE_SHARE = 0.5;
/** A cycle that is skipped doubles a gap, so gaps that differ by this factor are worth a warning. */
const UNEVEN = 1.5;
/** A rise that ends within this share of its height from a level has reached it, but for round-off. */
const ARRIVED = 1e-9;

const timeOfLevel = ({ from, to, panel }: Piece, level: number): number =>
  panel?.timeOfLevel(level, from, to) ?? to;

/** Folds the pieces into one number. */
function folding(needsTurns: boolean, step: (sofar: number, piece: Piece) => number): Gauge {
  let sofar = NaN;
  return { needsTurns, add: (piece) => void (sofar = step(sofar, piece)), value: () => sofar };
}

function integrating(isMean: boolean): Gauge {
  let [total, length] = [0, 0];
  return {
    needsTurns: false,
    add({ from, to, panel }) {
      total += panel?.integral ?? 0;
      length += to - from;
    },
    value: () => (isMean ? total / length : total),
  };
}

/** A condition counts as false again only beyond the noise, or an error could make one crossing two. */
function crossing(holdsAtZero: boolean, wantsFirst: boolean): Gauge {
  const holds = (margin: number): boolean => (holdsAtZero ? margin >= 0 : margin > 0);
  let [count, firstTime] = [0, NaN];
  let isArmed: boolean | undefined;
  let latest: Piece | undefined;
  const cross = (time: number): void => {
    if (count++ === 0) firstTime = time;
    isArmed = false;
  };
  return {
    needsTurns: true,
    add(piece, noise) {
      latest = piece;
      isArmed ??= !holds(piece.first);
      if (isArmed && holds(piece.last)) cross(timeOfLevel(piece, 0));
      else if (!holds(piece.last) && (piece.last < -noise || !piece.panel)) isArmed = true;
    },
    // Where a reset has the same threshold, round-off would decide whether it was passed.
    noteEvent() {
      if (isArmed && latest?.panel && -latest.last < ARRIVED * (latest.last - latest.first)) cross(latest.to);
    },
    isSettled: () => wantsFirst && count > 0,
    value: (start) => (wantsFirst ? start + firstTime : count),
  };
}

/**
 * The mean time between the large rises, each taken where it is half done. That moment is sharp even where a peak is
 * flat, and needs no level to be known beforehand.
 */
class Period implements Gauge {
  readonly needsTurns = true;
  /** The rise under way, from its trough. */
  private pieces: Piece[] = [];
  private trough = Infinity;
  private peak = -Infinity;
  private hasFallen = false;
  private rises: { time: number; swing: number }[] = [];

  add(piece: Piece, noise: number): void {
    const { last } = piece;
    if (this.peak - this.trough > noise && last < this.peak - noise) {
      // What rises from the very start is only part of a cycle, or the way to it.
      if (this.hasFallen) this.noteRise();
      this.trough = Infinity;
    }
    if (last <= this.trough) {
      this.hasFallen ||= last < piece.first;
      this.trough = this.peak = last;
      this.pieces = [];
    } else if (last > this.peak) {
      this.peak = last;
      if (this.pieces.push(piece) > MAX_PIECES)
        this.pieces = this.pieces.filter((_, index) => index % 2 === 0);
    }
  }

  value(): number {
    const times = this.cycleTimes();
    return times.length > 1 ? (times[times.length - 1] - times[0]) / (times.length - 1) : NaN;
  }

  doubt(): [string, string] | undefined {
    const times = this.cycleTimes();
    const gaps = times.slice(1).map((time, index) => time - times[index]);
    const [least, most] = [
      gaps.reduce((a, b) => Math.min(a, b), Infinity),
      gaps.reduce((a, b) => Math.max(a, b), 0),
    ];
    if (!(most > UNEVEN * least)) return undefined;
    return [
      `is not periodic: its large upstrokes are from ${formatNumber(least, 3)} to ${formatNumber(most, 3)} apart`,
      'The value is their mean. Leave out a transient with "from", or count crossings of a level.',
    ];
  }

  private cycleTimes(): number[] {
    const { rises } = this;
    const largest = rises.reduce((most, { swing }) => Math.max(most, swing), 0);
    let cycles = rises.filter(({ swing }) => swing >= CYCLE_SHARE * largest);
    // An oscillation that fades or grows quickly has one large rise. It is told from a ripple by its steady trend.
    if (cycles.length === 1 && rises.length > 2) {
      const falling = rises[0].swing === largest ? rises : rises.toReversed();
      if (falling.every(({ swing }, index) => index === 0 || swing < falling[index - 1].swing))
        cycles = falling.slice(0, 2);
    }
    return cycles.map(({ time }) => time).sort((a, b) => a - b);
  }

  private noteRise(): void {
    const [swing, level] = [this.peak - this.trough, (this.peak + this.trough) / 2];
    const piece = this.pieces.find(({ last }) => last >= level);
    if (piece) this.rises.push({ time: timeOfLevel(piece, level), swing });
  }
}

export function gaugeFor({ kind, holdsAtZero }: LoweredMeasure): Gauge {
  switch (kind) {
    case 'final':
      return folding(false, (_, { last }) => last);
    case 'min':
      return folding(true, (least, { last }) => (least < last ? least : last));
    case 'max':
      return folding(true, (most, { last }) => (most > last ? most : last));
    case 'mean':
    case 'integral':
      return integrating(kind === 'mean');
    case 'count':
    case 'first':
      return crossing(holdsAtZero, kind === 'first');
    case 'period':
      return new Period();
  }
}
