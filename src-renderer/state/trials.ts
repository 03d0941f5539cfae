/** The sliders' values, which a model's text does not hold. They last while other views are shown. */
import { shallowReactive, watch } from 'vue';
import type { Model } from '../../src-worker/language/syntax.js';
import { writeParameters } from '../../src-worker/language/write-parameters.js';
import { evaluateParameters } from '../../src-worker/system/parameters.js';
import type { EditsStore } from './edits.js';
import type { FileStore } from './file.js';

export type Trial = ReadonlyMap<string, number>;

const NO_TRIAL: Trial = new Map();

export interface TrialsStore {
  /** The text has the last word: a value's trial ends when its parameter is edited, or comes to agree with it. */
  trialOn(id: string, model: Model): Trial;
  setTrial(id: string, model: Model, trial: Trial): void;
  /** Writes the values into the text. */
  keepTrial(id: string, model: Model): void;
}

export function createTrials(needs: { edits: EditsStore; file: FileStore }): TrialsStore {
  const trials = shallowReactive(new Map<string, { model: Model; trial: Trial }>());

  function trialOn(id: string, model: Model): Trial {
    const tried = trials.get(id);
    if (!tried?.trial.size) return NO_TRIAL;
    if (tried.model.text === model.text) return tried.trial;
    const [before, after] = [tried.model, model].map((version) => evaluateParameters(version));
    return new Map(
      [...tried.trial].filter(
        ([name, value]) => after.get(name) === before.get(name) && after.get(name) !== value,
      ),
    );
  }

  function setTrial(id: string, model: Model, trial: Trial): void {
    trials.set(id, { model, trial });
  }

  function keepTrial(id: string, model: Model): void {
    needs.edits.editModel(id, { text: writeParameters(model, trialOn(id, model)) });
  }

  watch(needs.file.openingId, () => trials.clear());

  return { trialOn, setTrial, keepTrial };
}
