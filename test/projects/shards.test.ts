import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keysOfRuns } from '../../src-main/projects/experiments.js';
import { shareOf } from '../../src-main/projects/shards.js';

const planOf = ({ name, points, schemes, reference }) =>
  Array.from({ length: points * schemes }, (_, index) => {
    const point = `${name} ${Math.floor(index / schemes)}`;
    const choice = index % schemes;
    const referenceKey = { none: undefined, shared: name, own: point }[reference];
    return { index, choice, key: `${point} ${choice}`, referenceKey };
  });
const sharesOf = (plans, count) =>
  Array.from({ length: count }, (_, i) => shareOf(plans, { index: i + 1, count }).flat());

test('every run and reference has exactly one shard, even if experiments overlap', () => {
  const experiment = fc.record({
    name: fc.constantFrom('a', 'b'),
    points: fc.integer({ min: 1, max: 9 }),
    schemes: fc.integer({ min: 1, max: 4 }),
    reference: fc.constantFrom('none', 'shared', 'own'),
  });
  fc.assert(
    fc.property(fc.array(experiment, { maxLength: 4 }), fc.integer({ min: 1, max: 12 }), (list, count) => {
      const plans = list.map(planOf);
      const computed = sharesOf(plans, count).flatMap((share) => [...new Set(keysOfRuns(share))]);
      expect(computed.sort()).toEqual([...new Set(keysOfRuns(plans.flat()))].sort());
    }),
    { seed: 1 },
  );
});

test.each(['none', 'shared', 'own'])('each shard gets as many runs of each scheme (%s)', (reference) => {
  for (const share of sharesOf([planOf({ name: 'a', points: 4, schemes: 2, reference })], 2)) {
    expect(share.map(({ choice }) => choice)).toEqual([0, 1, 0, 1]);
    if (reference === 'own') expect(share.every(({ referenceKey }) => referenceKey)).toBe(true);
  }
});
