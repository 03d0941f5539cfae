import { computed, shallowRef, watch, type ComputedRef, type ShallowRef } from 'vue';
import type { Model } from '../../src-worker/model/model.js';
import { evaluateParameters } from '../../src-worker/model/parameters.js';
import type { Problem } from '../../src-worker/run/types.js';
import { useSettled } from '../platform/use-settled.js';
import { readModel, type ModelReading } from '../state/read-model.js';

interface ModelDraft {
  reading: ComputedRef<ModelReading>;
  /** The last text that could be read, so that a half-typed line does not empty the view. */
  readable: ShallowRef<Model | undefined>;
  /** The sliders' values, which the text does not hold. */
  trial: ShallowRef<ReadonlyMap<string, number>>;
  problem: ComputedRef<Problem | undefined>;
}

/** A model as it is being typed and tried. */
export function useModelDraft(text: () => string): ModelDraft {
  const settled = useSettled(text);
  const reading = computed(() => readModel(settled.value));
  const readable = shallowRef(reading.value.model);
  const trial = shallowRef<ReadonlyMap<string, number>>(new Map());

  watch(reading, ({ model }) => {
    if (!model) return;
    // The text has the last word: a trial ends when its parameter is edited, or comes to agree with it.
    const [before, after] = [readable.value ?? model, model].map((version) => evaluateParameters(version));
    const goesOn = ([name, value]: [string, number]): boolean =>
      after.get(name) === before.get(name) && after.get(name) !== value;
    trial.value = new Map([...trial.value].filter(goesOn));
    readable.value = model;
  });

  const problem = computed(
    () => readable.value && { model: readable.value.text, parameters: Object.fromEntries(trial.value) },
  );
  return { reading, readable, trial, problem };
}
