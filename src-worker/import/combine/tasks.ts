/** The tasks of a SED-ML file, each a model and a simulation. */
import { childOf, itemsOf } from '../sbml/document.js';
import { attribute, describe, quoted, refuse, tagOf, type Element } from '../sbml/xml.js';
import { within, type XmlFile } from './files.js';

/** Terms of the Kinetic Simulation Algorithm Ontology (KiSAO), by number. */
const STOCHASTIC = new Set([
  3, 15, 22, 27, 28, 29, 38, 39, 40, 45, 46, 48, 51, 74, 75, 76, 81, 82, 84, 95, 231, 241, 263, 319, 323, 324,
  329, 330, 331, 333, 335, 336, 350, 351, 561, 562, 563, 564, 566, 598, 599, 600, 610, 611, 613, 618, 619,
  621,
]);
const ODE_SOLVERS = new Set([19, 30, 32, 64, 71, 86, 87, 88, 89, 280, 288, 304, 433, 496, 560, 694]);

export interface SedTask {
  file: XmlFile;
  element: Element;
  /** The model that names a file, then each that is derived from the one before. None for a repeated task. */
  models: Element[];
  simulation?: Element;
  algorithm: { id: string; kind: 'deterministic' | 'stochastic' | 'unknown' };
}

export function tasksOf(file: XmlFile): SedTask[] {
  const { root } = file;
  const [models, simulations] = ['listOfModels', 'listOfSimulations'].map(
    (list) => new Map(itemsOf(root, list).map((item) => [attribute(item, 'id'), item])),
  );
  const readTask = (element: Element): SedTask => {
    if (tagOf(element) !== 'task') return { file, element, models: [], algorithm: algorithmOf(undefined) };
    const find = (known: typeof models, kind: string): Element => {
      const id = attribute(element, `${kind}Reference`) ?? '';
      return (
        known.get(id) ??
        refuse(element, `The ${describe(element)} needs the ${kind} ${quoted(id)}, which is not defined.`)
      );
    };
    const simulation = find(simulations, 'simulation');
    const chain = ancestry(find(models, 'model'), models);
    return { file, element, models: chain, simulation, algorithm: algorithmOf(simulation) };
  };
  return within(file.path, () => itemsOf(root, 'listOfTasks').map(readTask));
}

function ancestry(model: Element, models: Map<string | undefined, Element>): Element[] {
  const chain = new Set([model]);
  for (const derived of chain) {
    const base = models.get((attribute(derived, 'source') ?? '').replace(/^#/, ''));
    if (base && chain.has(base)) refuse(base, `The ${describe(base)} is derived from itself.`);
    if (base) chain.add(base);
  }
  return [...chain].reverse();
}

function algorithmOf(simulation: Element | undefined): SedTask['algorithm'] {
  const algorithm = simulation && childOf(simulation, 'algorithm');
  const id = (algorithm && attribute(algorithm, 'kisaoID')) ?? '';
  const term = Number(/\d{1,7}$/.exec(id)?.[0]);
  if (STOCHASTIC.has(term)) return { id, kind: 'stochastic' };
  return { id, kind: ODE_SOLVERS.has(term) ? 'deterministic' : 'unknown' };
}

export const isTimeCourse = ({ simulation }: SedTask): boolean =>
  simulation !== undefined && tagOf(simulation) === 'uniformTimeCourse';
