import { shallowRef, type Ref } from 'vue';

/** Views that belong to no one model or experiment. Pass one to `show`. */
export const SIDE_BY_SIDE = 'view:side-by-side';
export const LANGUAGE_REFERENCE = 'view:language-reference';

export interface NavigationStore {
  /** The id of the model or experiment that the window shows; none for the start screen. */
  shownId: Ref<string | undefined>;
  show(id?: string): void;
}

export function createNavigation(): NavigationStore {
  const shownId = shallowRef<string>();

  function show(id?: string): void {
    shownId.value = id;
  }

  return { shownId, show };
}
