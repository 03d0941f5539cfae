/** Small COMBINE archives round a model of decay, x' = -k*x. */
import { strToU8, zipSync } from 'fflate';
import { compartment, parameter, reaction, sbml, species, tag } from './sbml-text.js';

export const DECAY = sbml(
  {
    Compartments: [compartment('cell', 2)],
    Species: [species('x', { initialConcentration: 1 })],
    Parameters: [parameter('k', 1)],
    Reactions: [reaction('loss', { x: 1 }, {}, ['times', 'cell', 'k', 'scale', 'x'], { scale: 1 })],
  },
  { model: { id: 'decay' } },
);

export const K = "/sbml:sbml/sbml:model/sbml:listOfParameters/sbml:parameter[@id='k']";
export const change = (target, newValue) => tag('changeAttribute', { target, newValue });
export const model = (id, source, ...changes) =>
  tag(
    'model',
    { id, source, language: 'urn:sedml:language:sbml' },
    tag('listOfChanges', {}, changes.join('\n')),
  );
export const course = (id, more = {}, kisaoID = 'KISAO:0000019') =>
  tag(
    'uniformTimeCourse',
    { id, initialTime: 0, outputStartTime: 0, outputEndTime: 2, numberOfPoints: 8, ...more },
    tag('algorithm', { kisaoID }),
  );
export const task = (id, modelReference = 'm', simulationReference = 's') =>
  tag('task', { id, modelReference, simulationReference });

export function sedml(lists = {}) {
  const all = {
    Models: [model('m', 'decay.xml')],
    Simulations: [course('s')],
    Tasks: [task('first')],
    ...lists,
  };
  const body = Object.entries(all).map(([name, items]) =>
    tag(`listOf${name}`, {}, `\n${items.join('\n')}\n`),
  );
  return tag('sedML', { xmlns: 'http://sed-ml.org/sed-ml/level1/version3' }, `\n${body.join('\n')}\n`);
}

export const manifest = (paths, master?) =>
  tag(
    'omexManifest',
    {},
    paths
      .map((path) => {
        const format = `http://identifiers.org/combine.specifications/${path.endsWith('.sedml') ? 'sed-ml' : 'sbml'}`;
        return tag('content', { location: `./${path}`, format, master: path === master });
      })
      .join('\n'),
  );

export const zipOf = (files, options = {}) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])), options);
export const archiveOf = (files, master?) =>
  zipOf({ 'manifest.xml': manifest(Object.keys(files), master), ...files });
export const experiment = (lists = {}) => archiveOf({ 'decay.xml': DECAY, 'run.sedml': sedml(lists) });
