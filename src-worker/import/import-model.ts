import { InputError } from '../base/input-error.js';
import type { ReadFile } from './combine/files.js';
import { importArchive } from './combine/import-archive.js';
import { importExperiment } from './combine/import-experiment.js';
import { tasksOf } from './combine/tasks.js';
import { isZip } from './combine/zip.js';
import { textOfFile } from './decode-text.js';
import { importSbmlDocument } from './sbml/import-sbml.js';
import { parseXml, tagOf } from './sbml/xml.js';
import type { ImportedModel } from './types.js';
import { importXpp } from './xpp/import-xpp.js';

/** Lines that only XPPAUT has: options, `done`, and lists that start with its commonest commands. */
const XPP_LINE = /^[ \t]*(?:@|done[ \t]*$|(?:p|par|i|init|aux|number)[ \t]+[\p{L}_])/imu;

/** A file's text or bytes as model text. Its extension says what it is, or else its content. An archive needs bytes. */
export function importModel(fileName: string, text: string | Uint8Array): ImportedModel {
  return importFile(fileName, text, () => undefined);
}

/** The same, where a SED-ML file can read its model from its own folder. */
export function importFile(path: string, content: string | Uint8Array, readBeside: ReadFile): ImportedModel {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
  if (typeof content !== 'string' && isZip(content)) return importArchive(content);
  if (extension === 'omex') {
    throw new InputError(
      typeof content === 'string'
        ? 'An archive must be given as bytes, not as text.'
        : 'This is not a COMBINE archive, which is a zip file.',
    );
  }
  const text = typeof content === 'string' ? content : textOfFile(content);
  if (['xml', 'sbml', 'sedml'].includes(extension) || /^\s*</.test(text)) {
    const root = parseXml(text);
    if (tagOf(root) !== 'sedML') return importSbmlDocument(root);
    return importExperiment(tasksOf({ path: path.split(/[\\/]/).at(-1) ?? '', root }), [], readBeside);
  }
  if (extension === 'ode' || (extension !== 'mgt' && XPP_LINE.test(text))) return importXpp(text);
  return { text, notes: [] };
}
