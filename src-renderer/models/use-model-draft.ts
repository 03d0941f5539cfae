import { computed, shallowRef, watch, type ComputedRef, type Ref, type ShallowRef } from 'vue';
import type { Problem } from '../../src-worker/base/types.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { useSettled } from '../platform/use-settled.js';
import { readModel, type ModelReading } from '../state/read-model.js';
import { overridesOf, type Trial } from '../state/tried-values.js';
import { useWorkspace } from '../state/workspace.js';

interface ModelDraft {
  reading: ComputedRef<ModelReading>;
  /** The last text that could be read, so that a half-typed line does not empty the view. */
  readable: ShallowRef<Model | undefined>;
  /** The values on trial, which the text does not hold. */
  trial: Ref<Trial>;
  problem: ComputedRef<Problem | undefined>;
}

/** A model as it is being typed and tried. */
export function useModelDraft(id: string, text: () => string): ModelDraft {
  const { trialOn, setTrial } = useWorkspace().trials;
  const settled = useSettled(text);
  const reading = computed(() => readModel(settled.value));
  const readable = shallowRef(reading.value.model);
  const trial = computed<Trial>({
    get: () => (readable.value ? trialOn(id, readable.value) : new Map()),
    set: (values) => readable.value && setTrial(id, readable.value, values),
  });

  watch(
    reading,
    ({ model }) => {
      if (!model) return;
      // So that a trial which an edit has ended does not return when the edit is taken back.
      setTrial(id, model, trialOn(id, model));
      readable.value = model;
    },
    { immediate: true },
  );

  const problem = computed(
    () => readable.value && { model: readable.value.text, parameters: {}, ...overridesOf(trial.value) },
  );
  return { reading, readable, trial, problem };
}
