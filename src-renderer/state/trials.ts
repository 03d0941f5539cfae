/** The values from sliders and from clicks in the phase plane, which a model's text does not hold. They last while other views are shown. */
import { shallowReactive, watch } from 'vue';
import type { Model } from '../../src-worker/language/syntax.js';
import {
  initialFormulas,
  writeInitials,
  writeParameters,
} from '../../src-worker/language/write-parameters.js';
import { evaluateConstant, evaluateParameters } from '../../src-worker/system/parameters.js';
import { attempt } from '../platform/attempt.js';
import type { EditsStore } from './edits.js';
import type { FileStore } from './file.js';
import { joinTrial, splitTrial, START, type Trial, type TrialPart } from './tried-values.js';

const NO_TRIAL: Trial = new Map();

export interface TrialsStore {
  /** The text has the last word: a value's trial ends when its parameter is edited, or comes to agree with it. */
  trialOn(id: string, model: Model): Trial;
  setTrial(id: string, model: Model, trial: Trial): void;
  /** Writes the values into the text. */
  keepTrial(id: string, model: Model, part?: TrialPart): void;
}

export function createTrials(needs: { edits: EditsStore; file: FileStore }): TrialsStore {
  const trials = shallowReactive(new Map<string, { model: Model; trial: Trial }>());

  function trialOn(id: string, model: Model): Trial {
    const tried = trials.get(id);
    if (!tried?.trial.size) return NO_TRIAL;
    if (tried.model.text === model.text) return tried.trial;
    const [before, after] = [tried.model, model].map((version) => evaluateParameters(version));
    const holds = ([name, value]: [string, number]): boolean => {
      if (!name.endsWith(START)) return after.get(name) === before.get(name) && after.get(name) !== value;
      const [family] = name.split(/[[(]/);
      const [was, is] = [tried.model, model].map((version) => initialFormulas(version, family).join());
      return was === is && model.variables.some((variable) => variable.name === family);
    };
    return new Map([...tried.trial].filter(holds));
  }

  function setTrial(id: string, model: Model, trial: Trial): void {
    trials.set(id, { model, trial });
  }

  function keepTrial(id: string, model: Model, part: TrialPart = 'parameters'): void {
    const parts = splitTrial(trialOn(id, model));
    const subscript = (text: string): number | undefined =>
      attempt(() => evaluateConstant(text, evaluateParameters(model))).value;
    const text =
      part === 'initial'
        ? writeInitials(model, parts.initial, subscript)
        : writeParameters(model, parts.parameters);
    if (text === model.text) setTrial(id, model, joinTrial({ ...parts, [part]: NO_TRIAL }));
    else needs.edits.editModel(id, { text });
  }

  watch(needs.file.openingId, () => trials.clear());

  return { trialOn, setTrial, keepTrial };
}
