import type { Remarks } from './remarks.js';
import type { XppDefinition } from './statements.js';

/** Words that the model language, or the text written for it, needs for itself. */
const RESERVED = new Set(['not', 'and', 'or', 'sum', 'if', 'floor']);

export const keyOf = (name: string): string => name.toLowerCase();

/** A file's names, which have no case. Each is written as its definition spells it. */
export class XppNames {
  private readonly definitions = new Map<string, XppDefinition>();
  private readonly spellings = new Map<XppDefinition, string>();
  private readonly taken = new Set(['t', 'pi', 'π', ...RESERVED]);
  /** Parameters and variables in the order of XPPAUT's memory, along which `shift` moves. */
  private readonly places = new Map<XppDefinition, { row: XppDefinition[]; index: number }>();
  private lastSuffix = 1;
  /** The values of the plain parameters. */
  readonly values = new Map<string, number>();

  constructor(
    all: XppDefinition[],
    private readonly remarks: Remarks,
  ) {
    const having = (role: XppDefinition['role']): XppDefinition[] => all.filter((one) => one.role === role);
    for (const definition of all)
      if (!['aux', 'initial', 'constraint'].includes(definition.role)) this.declare(definition);
    for (const definition of [...this.definitions.values()]) {
      const { name, value } = definition;
      const isUnfit = RESERVED.has(keyOf(name)) || /^\d/.test(name);
      const spelling = isUnfit ? this.rename(definition, `_${name}`) : name;
      this.spellings.set(definition, spelling);
      this.definitions.set(keyOf(spelling), definition);
      if (typeof value === 'number') this.values.set(spelling, value);
    }
    for (const output of having('aux').filter((aux) => !this.onlyShows(aux))) {
      const word = (output.name.match(/[\p{L}\d_]+/gu) ?? ['aux']).join('_').replace(/^\d/, 'aux_$&');
      this.spellings.set(output, this.rename(output, this.taken.has(keyOf(word)) ? `${word}_aux` : word));
    }
    for (const row of [having('parameter'), [...having('rate'), ...having('quantity')]]) {
      row.forEach((definition, index) => this.places.set(definition, { row, index }));
    }
  }

  find(name: string): XppDefinition | undefined {
    return this.definitions.get(keyOf(name));
  }

  known(): string[] {
    return [...this.definitions.values()].map(({ name }) => name);
  }

  spelling(definition: XppDefinition): string {
    return this.spellings.get(definition) ?? definition.name;
  }

  shifted(definition: XppDefinition, offset: number): XppDefinition | undefined {
    const place = this.places.get(definition);
    return place?.row[place.index + offset];
  }

  /** `aux ica=ica` shows a quantity, which needs no line of its own here. */
  onlyShows({ role, name, value }: XppDefinition): boolean {
    const shown = this.find(name)?.role;
    return (
      role === 'aux' &&
      keyOf(String(value).trim()) === keyOf(name) &&
      (shown === 'quantity' || shown === 'rate' || shown === 'unknown')
    );
  }

  /** A name like `wanted` that nothing else has. */
  fresh(wanted: string): string {
    let name = wanted;
    while (this.taken.has(keyOf(name))) name = `${wanted}_${++this.lastSuffix}`;
    this.taken.add(keyOf(name));
    return name;
  }

  private rename({ name, line }: XppDefinition, wanted: string): string {
    const spelling = this.fresh(wanted);
    if (spelling !== name) this.remarks.note(`"${name}" is called "${spelling}" here.`, line);
    return spelling;
  }

  private declare(definition: XppDefinition): void {
    const { name, line } = definition;
    const earlier = this.find(name);
    if (keyOf(name) === 't') this.remarks.refuse(`"${name}" is time, and cannot be defined.`, line);
    if (earlier) {
      const hint = earlier.name === name ? '' : ` XPPAUT does not tell it from "${earlier.name}".`;
      this.remarks.refuse(`"${name}" is already defined on line ${earlier.line}.${hint}`, line);
    }
    this.definitions.set(keyOf(name), definition);
    this.taken.add(keyOf(name));
  }
}
