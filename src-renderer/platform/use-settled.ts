import { shallowRef, watch, type ShallowRef } from 'vue';

/** Long enough that a half-typed word is not called an error. */
export const TYPING_PAUSE_MS = 250;

/** Follows `source` whenever it has come to rest. */
export function useSettled<Value>(source: () => Value): Readonly<ShallowRef<Value>> {
  const settled: ShallowRef<Value> = shallowRef(source());
  watch(source, (next, _, onCleanup) => {
    const timer = setTimeout(() => (settled.value = next), TYPING_PAUSE_MS);
    onCleanup(() => clearTimeout(timer));
  });
  return settled;
}
