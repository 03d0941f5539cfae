import { computed, ref, type Ref, type WritableComputedRef } from 'vue';

/** A choice among names. It outlives a new run, and gives way to the usual one only while there is no such name. */
export function useVariable(
  offered: () => { name: string }[],
  usual: () => string | undefined = () => undefined,
  wanted: Ref<string | undefined> = ref(),
): WritableComputedRef<string> {
  return computed({
    get() {
      const names = offered().map(({ name }) => name);
      return [wanted.value, usual(), names[0]].find((name) => name && names.includes(name)) ?? '';
    },
    set: (name) => (wanted.value = name),
  });
}
