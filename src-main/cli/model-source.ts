import { existsSync, statSync } from 'node:fs';
import { InputError, naming } from '../../src-worker/base/input-error.js';
import { parseModel } from '../../src-worker/language/model.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { readModelText } from '../files/text-file.js';
import { EXAMPLES } from '../runs/examples.js';

export interface ModelSource {
  /** The example's title, or the file's path. */
  title: string;
  /** Absent for an example. */
  path?: string;
  text: string;
  model: Model;
}

/**
 * Loads the model that an argument names, and prints the notes of an import.
 * A file goes before an example of the same name; a folder does not.
 */
export async function loadModel(argument: string): Promise<ModelSource> {
  const exists = existsSync(argument);
  const example = EXAMPLES.find(({ name }) => name === argument);
  if (example && (!exists || statSync(argument).isDirectory())) {
    return { title: example.title, text: example.model, model: parseModel(example.model) };
  }
  if (!exists) {
    const names = EXAMPLES.map(({ name }) => name).join(', ');
    throw new InputError(`There is no file or example called "${argument}". The examples are ${names}.`);
  }
  const { text, notes } = await readModelText(argument);
  for (const note of notes) console.error(`note: ${note}`);
  return { title: argument, path: argument, text, model: naming(argument, () => parseModel(text)) };
}
