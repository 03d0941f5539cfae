import { InputError, naming } from '../../src-worker/base/input-error.js';
import { MAX_TEXT_MIB, textOfFile } from '../../src-worker/import/decode-text.js';
import type { WindowState } from '../state/workspace.js';

export const isTableFile = ({ name }: File): boolean => /\.(csv|tsv|dat)$/i.test(name);

/** Gives a table to the experiment on show. Its set-up then says what is unclear in it. */
export async function addTable(
  { document, edits, navigation, notices }: WindowState,
  file: File,
): Promise<void> {
  const experiment = document.project.value.experiments.find(({ id }) => id === navigation.shownId.value);
  if (!experiment)
    return void notices.notify(
      `Open the experiment that ${file.name} belongs to, and drop it there.`,
      'warning',
    );
  try {
    // One byte past the limit is enough to have the file refused.
    const bytes = new Uint8Array(await file.slice(0, MAX_TEXT_MIB * 2 ** 20 + 1).arrayBuffer());
    const text = naming(`Cannot read ${file.name}`, () => textOfFile(bytes));
    edits.editExperiment(experiment.id, { data: { name: file.name, text } });
  } catch (error) {
    notices.notify(error instanceof InputError ? error.message : `Cannot read ${file.name}.`, 'danger');
  }
}
