import { InputError } from '../../base/input-error.js';
import { noteOn } from '../sbml/comments.js';
import { importSbmlDocument } from '../sbml/import-sbml.js';
import { attribute, elementsIn } from '../sbml/xml.js';
import type { ImportedModel } from '../types.js';
import { locate, openXml, shownPath, within, type ReadFile } from './files.js';
import { importExperiment } from './import-experiment.js';
import { tasksOf } from './tasks.js';
import { Zip } from './zip.js';

const MANIFEST = /(?:^|\/)manifest\.xml$/i;
/** What macOS adds to a zip. */
const RESOURCE_FORK = /(?:^|\/)(?:__MACOSX\/|\._)/;
const KINDS = {
  model: { format: /\bsbml\b/i, name: /\.(?:xml|sbml)$/i, root: /<(?:\w+:)?sbml[\s>]/ },
  experiment: { format: /\bsed-?ml\b/i, name: /\.(?:xml|sedml)$/i, root: /<(?:\w+:)?sedML[\s>]/ },
};

/** A COMBINE archive as model text, set up as the first time course in its SED-ML. */
export function importArchive(bytes: Uint8Array): ImportedModel {
  const zip = new Zip(bytes);
  const read: ReadFile = (path) => zip.text(path);
  const names = zip.names.filter((name) => !RESOURCE_FORK.test(name));
  const listed = readManifest(names, read);
  // A manifest may be missing or out of date, and the files then speak for themselves.
  const [models, experiments] = [KINDS.model, KINDS.experiment].map(({ format, name, root }) => {
    const holdsKind = (path: string): boolean => root.test(read(path) ?? '');
    const declared = listed
      .filter((content) => format.test(content.format))
      .flatMap(({ location, manifest }) => locate(location, manifest, read) ?? [])
      .filter(holdsKind);
    return declared.length > 0
      ? [...new Set(declared)]
      : names.filter((path) => name.test(path)).filter(holdsKind);
  });
  if (models.length === 0)
    throw new InputError('The archive holds no SBML model. Other languages, such as CellML, are not read.');
  const tasks = experiments.flatMap((path) => tasksOf(openXml(path, read)));
  if (tasks.length > 0) return importExperiment(tasks, models, read);
  const [path, ...others] = models;
  const notes = [
    `The archive has no SED-ML task, so ${shownPath(path)} is taken as it stands.`,
    ...noteOn('Other models are left out', others.map(shownPath)),
  ];
  const { root } = openXml(path, read);
  return within(path, () => importSbmlDocument(root, { notes }));
}

/** What the manifest lists, with the master files first. */
function readManifest(
  names: string[],
  read: ReadFile,
): { manifest: string; location: string; format: string }[] {
  const [manifest] = names.filter((name) => MANIFEST.test(name)).sort((a, b) => a.length - b.length);
  if (!manifest) return [];
  return elementsIn(openXml(manifest, read).root)
    .map((content) => ({
      manifest,
      location: attribute(content, 'location') ?? '',
      format: attribute(content, 'format') ?? '',
      rank: /^(?:true|1)$/i.test(attribute(content, 'master') ?? '') ? 0 : 1,
    }))
    .sort((a, b) => a.rank - b.rank);
}
