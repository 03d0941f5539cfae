import { shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { checkModel, type ModelCheck } from './check-model.js';

/** Long enough that a half-typed word is not called an error. */
const TYPING_PAUSE_MS = 250;

export function useModelCheck(text: Ref<string>): Readonly<ShallowRef<ModelCheck>> {
  const check = shallowRef(checkModel(text.value));
  watch(text, (next, _, onCleanup) => {
    const timer = setTimeout(() => (check.value = checkModel(next)), TYPING_PAUSE_MS);
    onCleanup(() => clearTimeout(timer));
  });
  return check;
}
