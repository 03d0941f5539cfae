import { shallowRef } from 'vue';

/** The id of the model or experiment that the window shows; none for the start screen. */
export const shownId = shallowRef<string>();

export function show(id?: string): void {
  shownId.value = id;
}

/** Views that belong to no one model or experiment. Pass one to `show`. */
export const SIDE_BY_SIDE = 'view:side-by-side';
export const LANGUAGE_REFERENCE = 'view:language-reference';
