import { BUILTINS } from '../../system/builtins.js';
import { attribute, quoted, refuse, tagOf, type Element } from './xml.js';

export function checkedId(id: string | undefined, element: Element): string {
  if (!id) refuse(element, `This <${tagOf(element)}> has no id.`);
  if (!/^[A-Za-z_]\w*$/.test(id))
    refuse(element, `${quoted(id)} is not an SBML id, which has only letters, digits and "_".`);
  return id;
}

export const idOf = (element: Element): string => checkedId(attribute(element, 'id'), element);

export const isReserved = (id: string): boolean => id === 't' || id.toLowerCase() === 'not';

export const isReservedFunction = (id: string): boolean =>
  isReserved(id) || BUILTINS.has(id) || id.toLowerCase() === 'sum';

/** Hands out names that none of the file's ids has. */
export class SbmlNames {
  private readonly taken: Set<string>;
  private readonly tried = new Map<string, number>();

  constructor(ids: Iterable<string>) {
    this.taken = new Set(ids);
  }

  fresh(wanted: string): string {
    let [name, count] = [wanted, this.tried.get(wanted) ?? 1];
    while (this.taken.has(name)) name = `${wanted}_${++count}`;
    this.tried.set(wanted, count);
    this.taken.add(name);
    return name;
  }
}
