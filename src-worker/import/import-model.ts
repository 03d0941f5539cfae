import { importSbml } from './sbml/import-sbml.js';
import type { ImportedModel } from './types.js';
import { importXpp } from './xpp/import-xpp.js';

/** Lines that only XPPAUT has: options, `done`, and lists that start with its commonest commands. */
const XPP_LINE = /^[ \t]*(?:@|done[ \t]*$|(?:p|par|i|init|aux|number)[ \t]+[\p{L}_])/imu;

/** A file's text as model text. Its extension says what it is, or else its content. */
export function importModel(fileName: string, text: string): ImportedModel {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase();
  if (extension === 'xml' || extension === 'sbml' || /^\s*</.test(text)) return importSbml(text);
  if (extension === 'ode' || (extension !== 'mgt' && XPP_LINE.test(text))) return importXpp(text);
  return { text, notes: [] };
}
