import { InputError } from '../../base/input-error.js';
import { noteOn } from '../sbml/comments.js';
import { childOf, formulaOf, itemsOf } from '../sbml/document.js';
import { importSbmlDocument } from '../sbml/import-sbml.js';
import { attribute, describe, quoted, refuse, tagOf, type Element } from '../sbml/xml.js';
import type { ImportedModel } from '../types.js';
import { applyChanges, changesOf, labelOf } from './changes.js';
import { locate, openXml, shownPath, within, type ReadFile, type XmlFile } from './files.js';
import { isTimeCourse, type SedTask } from './tasks.js';
import { readTimeCourse } from './time-course.js';

const CHANGES_SHOWN = 3;
const PREFERRED = ['deterministic', 'unknown', 'stochastic'];

const isOfSbml = ({ models: [base] }: SedTask): boolean =>
  base !== undefined && /sbml|:xml$|^$/i.test(attribute(base, 'language') ?? '');
const rankOf = (task: SedTask): number =>
  isTimeCourse(task) ? PREFERRED.indexOf(task.algorithm.kind) : PREFERRED.length;

/** The first of the tasks that suit best, as model text. `models` are the SBML files that came with them. */
export function importExperiment(tasks: SedTask[], models: string[], read: ReadFile): ImportedModel {
  const [task] = tasks.filter(isOfSbml).sort((a, b) => rankOf(a) - rankOf(b));
  if (!task) throw new InputError('No task of the SED-ML simulates an SBML model.');
  const { file, element, simulation } = task;
  const { model, notes: sourceNotes } = openModel(task, models, read);
  const [course, changeNotes] = within(file.path, () => [
    simulation && isTimeCourse(task) ? readTimeCourse(simulation) : undefined,
    applyChanges(task.models, model.root),
  ]);
  const notes = [
    ...algorithmNotes(task),
    ...sourceNotes,
    ...changeNotes,
    ...noteOn('Other tasks are left out', tasks.filter((other) => other !== task).map(summaryOf)),
    ...(course?.notes ?? []),
    ...noteOn('Other models are left out', models.filter((path) => path !== model.path).map(shownPath)),
    ...within(file.path, () => outputNotes(task)),
  ];
  const origin = `${shownPath(model.path)}, as the ${describe(element)} of ${shownPath(file.path)} sets it up`;
  return within(model.path, () => importSbmlDocument(model.root, { span: course?.span, origin, notes }));
}

function openModel(
  { file, models: [base] }: SedTask,
  models: string[],
  read: ReadFile,
): { model: XmlFile; notes: string[] } {
  const source = attribute(base, 'source') ?? '';
  const path = locate(source, file.path, read) ?? locate(source, '', read);
  if (path) return { model: openXml(path, read), notes: [] };
  // Repositories rename a model's file, or name it by its address, and ship it in several spellings.
  const copies = models.map((copy) => openXml(copy, read));
  const ids = copies.map(({ root }) => childOf(root, 'model')?.getAttribute('id'));
  const missing = `The experiment's model, ${quoted(source)}, does not come with it`;
  if (copies.length !== 1 && !(ids[0] && new Set(ids).size === 1))
    within(file.path, () => refuse(base, `${missing}. Nothing outside its archive or folder is read.`));
  return { model: copies[0], notes: [`${missing}, so ${shownPath(copies[0].path)} is taken for it.`] };
}

function algorithmNotes(task: SedTask): string[] {
  const { id, kind } = task.algorithm;
  if (!isTimeCourse(task))
    return [`The experiment has no uniform time course. Its ${kindOf(task)} is left out.`];
  if (kind === 'deterministic') return [];
  return [
    kind === 'stochastic'
      ? `The experiment is stochastic (${quoted(id)}), and is not reproduced. This model is its deterministic rate equations, which give neither one of its runs nor, in general, their mean.`
      : `The experiment's algorithm (${quoted(id)}) is not known as a solver of ODEs. If it is stochastic, this deterministic model does not reproduce it.`,
  ];
}

const kindOf = ({ simulation, element }: SedTask): string => tagOf(simulation ?? element);

/** Enough of a task to set it up by hand. */
function summaryOf(task: SedTask): string {
  const { element, simulation, algorithm, models } = task;
  const changes = changesOf(models);
  const end = simulation && isTimeCourse(task) && attribute(simulation, 'outputEndTime');
  const details = [
    ...(algorithm.kind === 'stochastic' ? [algorithm.kind] : []),
    end ? `to t = ${Number(end)}` : kindOf(task),
    ...changes.slice(0, CHANGES_SHOWN).map((change) => labelOf(change)),
    ...(changes.length > CHANGES_SHOWN ? ['…'] : []),
  ];
  return `${quoted(attribute(element, 'id') ?? '')} (${details.join('; ')})`;
}

function outputNotes({ file: { root }, simulation }: SedTask): string[] {
  const idsOf = (items: Element[]): string[] => items.map((item) => quoted(attribute(item, 'id') ?? ''));
  const computed = itemsOf(root, 'listOfDataGenerators').filter((generator) => {
    const formula = formulaOf(generator);
    return formula && tagOf(formula) !== 'ci';
  });
  const algorithm = simulation && childOf(simulation, 'algorithm');
  const hasSettings = algorithm && itemsOf(algorithm, 'listOfAlgorithmParameters').length > 0;
  return [
    ...noteOn(
      'Every species is reported, in place of the plots and reports',
      idsOf(itemsOf(root, 'listOfOutputs')),
    ),
    ...noteOn('Outputs that the experiment computes from the results are left out', idsOf(computed)),
    ...noteOn('Data sets are left out', idsOf(itemsOf(root, 'listOfDataDescriptions'))),
    ...(hasSettings
      ? ["The settings of the experiment's solver, such as its tolerances, are left out."]
      : []),
  ];
}
