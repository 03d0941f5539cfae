/**
 * Of several equilibria, fast reactions reach the one to which they run, and Newton's method need not find that. So each in
 * turn is run to its own equilibrium, again and again, for a first guess.
 */
import { signedSum } from '../../language/build.js';
import { termOf } from '../../system/network/monomial.js';
import type { SpeciesWeights } from '../../system/network/tableau.js';
import { named } from '../expressions.js';
import { over } from './algebra.js';
import type { Entity, SbmlNetwork } from './network.js';
import { StartValues } from './start.js';

/** Runs of single reactions, for all rounds together. */
const MAX_RUNS = 200;
const [SCAN_POINTS, HALVINGS, DOUBLINGS] = [8, 50, 40];
/** A guess is written with this many digits, and the rounds end once they hold. */
const DIGITS = 6;

/** Sets the guesses. `columns` has the changes in amounts, by reaction. */
export function relaxFastReactions(network: SbmlNetwork, columns: Map<string, SpeciesWeights>): void {
  const start = new StartValues(network);
  const values = new Map<string, number>();
  const steps = [...columns].map(([reaction, column]) => ({
    reaction,
    changes: [...column].map(([name, entry]) => {
      const { volume } = network.entities.get(name) as Entity;
      values.set(name, start.of(named(name)));
      return { name, slope: start.of(over(signedSum([termOf(entry)]), volume)) };
    }),
  }));
  for (let runs = 0, isMoving = true; isMoving && runs < MAX_RUNS; runs += steps.length) {
    isMoving = false;
    for (const { reaction, changes } of steps) {
      const from = changes.map(({ name }) => values.get(name) as number);
      const rateAt = (extent: number): number => {
        changes.forEach(({ name, slope }, i) => values.set(name, from[i] + extent * slope));
        return new StartValues(network, start.displacedTo(values)).of(named(reaction));
      };
      const sign = Math.sign(rateAt(0));
      if (!sign) continue;
      const exhausted = changes.flatMap(({ slope }, i) =>
        sign * slope < 0 && from[i] > 0 ? from[i] / Math.abs(slope) : [],
      );
      const reach = exhausted.length > 0 ? Math.min(...exhausted) : 1;
      const extent = sign * firstRoot((length) => sign * rateAt(sign * length) > 0, reach);
      rateAt(extent);
      isMoving ||= changes.some(
        ({ slope }, i) => Math.abs(extent * slope) > 10 ** -DIGITS * Math.abs(from[i]),
      );
    }
  }
  for (const [name, value] of values)
    if (Number.isFinite(value))
      (network.entities.get(name) as Entity).guess = Number(value.toPrecision(DIGITS));
}

/** Where a reaction first stops: before a species runs out at `reach`, or else beyond. 0 if it never does. */
function firstRoot(isRunning: (length: number) => boolean, reach: number): number {
  let [low, high] = [0, reach / SCAN_POINTS];
  for (let point = 2; isRunning(high); point++) {
    if (point > SCAN_POINTS + DOUBLINGS) return 0;
    [low, high] = [high, point > SCAN_POINTS ? 2 * high : (reach * point) / SCAN_POINTS];
  }
  for (let left = HALVINGS; left > 0; left--) {
    const middle = (low + high) / 2;
    if (isRunning(middle)) low = middle;
    else high = middle;
  }
  return high;
}
