import { GREEK_LETTERS } from '../../language/tex-names.js';
import type { WrittenModel } from '../../reduce/written/types.js';

export interface NameRules {
  maxLength: number;
  ignoresCase: boolean;
  /** For a name of letters, digits and `_`. */
  allows(name: string): boolean;
}

const spelt = (name: string): string =>
  name
    .replace(/[α-ω]/gi, (letter) =>
      GREEK_LETTERS[letter.toLowerCase().charCodeAt(0) - 0x3b1].replace('var', ''),
    )
    .normalize('NFKD')
    .replace(/\W/g, '');

/** A model's names as another format allows them. Those that it does allow stay as they are. */
export class Identifiers {
  private readonly byName = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor(
    { variables, constraints, parameters, constants, quantities }: WrittenModel,
    private readonly rules: NameRules,
  ) {
    const names = [variables, constraints, parameters, constants, quantities].flat().map(({ name }) => name);
    for (const name of names)
      if (name === spelt(name) && this.isFree(name)) this.byName.set(name, this.fresh(name));
    for (const name of names) if (!this.byName.has(name)) this.byName.set(name, this.fresh(name));
  }

  /** Nothing for the time and π. */
  of(name: string): string | undefined {
    return this.byName.get(name);
  }

  fresh(wanted: string): string {
    const { maxLength, ignoresCase } = this.rules;
    const plain = spelt(wanted);
    const stem = this.isFree(plain) ? plain : plain.replace(/^(?![a-z])/i, 'x');
    let name = stem.slice(0, maxLength);
    for (let count = 2; !this.isFree(name); count++)
      name = `${stem.slice(0, maxLength - `_${count}`.length)}_${count}`;
    this.taken.add(ignoresCase ? name.toLowerCase() : name);
    return name;
  }

  /** A paragraph for the header, if any name has changed. */
  note(): string[] {
    const changed = [...this.byName].filter(([name, own]) => name !== own);
    return changed.length > 0
      ? [`Renamed for this format: ${changed.map(([name, own]) => `${name} to ${own}`).join(', ')}.`]
      : [];
  }

  private isFree(name: string): boolean {
    const { maxLength, ignoresCase, allows } = this.rules;
    return (
      name.length <= maxLength && allows(name) && !this.taken.has(ignoresCase ? name.toLowerCase() : name)
    );
  }
}
