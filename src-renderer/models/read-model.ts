import { ModelError } from '../../src-worker/model/model-error.js';
import { parseModel, type Model } from '../../src-worker/model/model.js';

export type ModelReading = { model: Model; error?: undefined } | { model?: undefined; error: ModelError };

export function readModel(text: string): ModelReading {
  try {
    return { model: parseModel(text) };
  } catch (error) {
    if (error instanceof ModelError) return { error };
    throw error;
  }
}
