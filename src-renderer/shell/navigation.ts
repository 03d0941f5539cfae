import { shallowRef } from 'vue';

/** The id of the model or experiment that the window shows; none for the start screen. */
export const shownId = shallowRef<string>();

export function show(id?: string): void {
  shownId.value = id;
}
