import type { ImportedModel } from '../types.js';
import { notesOf } from './comments.js';
import { Equations } from './equations.js';
import { readNetwork } from './read-network.js';
import { writeStatements } from './statements.js';
import { attribute, oneLine } from './xml.js';

/** Arbitrary, since SBML has no time span. A note says so. */
const END_TIME = 100;
const TITLE_LENGTH = 100;
const ABSTRACT_LENGTH = 500;

/** An SBML model of Level 2 or 3 as model text. Throws an `InputError` that names a line of the SBML. */
export function importSbml(text: string): ImportedModel {
  const network = readNetwork(text);
  const { model } = network;
  const equations = new Equations(network);
  const notes = [
    `SBML gives no time span, so the model runs from 0 to ${END_TIME}.`,
    ...network.notes,
    ...equations.notes,
  ];
  const title = oneLine(attribute(model, 'name') || attribute(model, 'id') || 'SBML model', TITLE_LENGTH);
  const abstract = notesOf(model, ABSTRACT_LENGTH);
  const header = [
    title,
    ...wrap(abstract.startsWith(`${title} `) ? abstract.slice(title.length) : abstract),
    '',
    'Imported from SBML.',
    ...notes.flatMap(wrap),
  ];
  return { text: writeStatements(header, equations.statements, `time 0..${END_TIME}`), notes };
}

const wrap = (paragraph: string): string[] => paragraph.match(/\S.{0,99}(?= |$)|\S+/g) ?? [];
