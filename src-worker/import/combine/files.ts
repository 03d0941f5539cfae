import { InputError, naming } from '../../base/input-error.js';
import { oneLine, parseXml, type Element } from '../sbml/xml.js';

const PATH_LENGTH = 200;

/** The text of a file, by a path that stays inside an archive or a folder. Nothing if there is none. */
export type ReadFile = (path: string) => string | undefined;

export interface XmlFile {
  path: string;
  root: Element;
}

export const shownPath = (path: string): string => oneLine(path, PATH_LENGTH);

/** Puts a file's path before any complaint about it. */
export const within = <T>(path: string, act: () => T): T => naming(shownPath(path), act);

export function openXml(path: string, read: ReadFile): XmlFile {
  const text = read(path);
  if (text === undefined) throw new InputError(`There is no file ${shownPath(path)}.`);
  return { path, root: within(path, () => parseXml(text)) };
}

/** The file that a reference in the file `from` names. Nothing if it is missing, an address, or above the top folder. */
export function locate(reference: string, from: string, read: ReadFile): string | undefined {
  if (/^[a-z][\w+.-]*:/i.test(reference)) return undefined;
  return [reference, unescaped(reference)]
    .map((spelling) => joined(from, spelling.normalize()))
    .find((path) => path && read(path) !== undefined);
}

function joined(from: string, reference: string): string | undefined {
  const parts = reference.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const part of reference.split(/[\\/]/)) {
    if (part === '..' && parts.pop() === undefined) return undefined;
    if (!/^\.{0,2}$/.test(part)) parts.push(part);
  }
  return parts.join('/');
}

function unescaped(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}
