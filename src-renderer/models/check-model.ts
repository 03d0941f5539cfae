import { ModelError } from '../../src-worker/model/model-error.js';
import { parseModel, type Model } from '../../src-worker/model/model.js';

export type ModelCheck = { model: Model; error?: undefined } | { model?: undefined; error: ModelError };

export function checkModel(text: string): ModelCheck {
  try {
    return { model: parseModel(text) };
  } catch (error) {
    if (error instanceof ModelError) return { error };
    throw error;
  }
}

/** A model is named by the comment on its first line. */
export function modelTitle(text: string): string {
  return /^\s*#+(.*)/.exec(text)?.[1].trim() || 'Untitled model';
}
