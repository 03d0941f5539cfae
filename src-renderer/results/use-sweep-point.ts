import { computed, shallowRef, type WritableComputedRef } from 'vue';
import { valueAt, type SweepAxis, type SweepPoint } from '../../src-worker/analysis/sweep.js';

/** The point of the sweep that is drawn against time. A choice gives way only while the sweep lacks it. */
export function useSweepPoint(axes: () => SweepAxis[]): WritableComputedRef<SweepPoint> {
  const wanted = shallowRef<SweepPoint>({});
  return computed({
    get: () =>
      Object.fromEntries(
        axes().map(({ name, values }) => [
          name,
          values.find((value) => value === valueAt(wanted.value, name)) ?? values[0],
        ]),
      ),
    set: (point) => (wanted.value = { ...wanted.value, ...point }),
  });
}

/** An axis that either of them lacks does not count. */
export function liesAt(own: SweepPoint, point: SweepPoint): boolean {
  return Object.entries(own).every(([name, value]) => (valueAt(point, name) ?? value) === value);
}
