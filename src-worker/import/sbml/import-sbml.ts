import { printNumber } from '../../language/print.js';
import type { ImportedModel } from '../types.js';
import { notesOf } from './comments.js';
import { Equations } from './equations.js';
import { readNetwork } from './read-network.js';
import { writeStatements } from './statements.js';
import { attribute, oneLine, parseXml, type Element } from './xml.js';

/** Arbitrary, since SBML has no time span. A note says so. */
const END_TIME = 100;
const TITLE_LENGTH = 100;
const ABSTRACT_LENGTH = 500;

export interface Span {
  start: number;
  end: number;
  samples?: number;
}

/** What an experiment or an archive adds to a model. */
interface Setting {
  span?: Span;
  origin?: string;
  notes?: string[];
}

/** An SBML model of Level 2 or 3 as model text. Throws an `InputError` that names a line of the SBML. */
export function importSbml(text: string): ImportedModel {
  return importSbmlDocument(parseXml(text));
}

export function importSbmlDocument(root: Element, setting: Setting = {}): ImportedModel {
  const { span, origin = 'SBML' } = setting;
  const { start, end, samples }: Span = span ?? { start: 0, end: END_TIME };
  const network = readNetwork(root, start);
  const { model } = network;
  const equations = new Equations(network);
  const notes = [
    ...(setting.notes ?? []),
    ...(span ? [] : [`SBML gives no time span, so the model runs from 0 to ${END_TIME}.`]),
    ...network.notes,
    ...equations.notes,
  ];
  const title = oneLine(attribute(model, 'name') || attribute(model, 'id') || 'SBML model', TITLE_LENGTH);
  const abstract = notesOf(model, ABSTRACT_LENGTH);
  const header = [
    title,
    ...wrap(abstract.startsWith(`${title} `) ? abstract.slice(title.length) : abstract),
    '',
    ...wrap(`Imported from ${origin}.`),
    ...notes.flatMap(wrap),
  ];
  const time = `time ${printNumber(start)}..${printNumber(end)}${samples ? ` samples ${samples}` : ''}`;
  return { text: writeStatements(header, equations.statements, time), notes };
}

const wrap = (paragraph: string): string[] => paragraph.match(/\S.{0,99}(?= |$)|\S+/g) ?? [];
