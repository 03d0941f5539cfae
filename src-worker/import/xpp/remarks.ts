import { InputError } from '../../base/input-error.js';

const LISTED = 6;
const QUOTED_CHARACTERS = 100;

export const shortened = (text: string): string =>
  text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text;

export function listed(items: (string | number)[]): string {
  const rest = items.length - LISTED;
  return items.slice(0, LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Notes and refusals, each about a line of the user's own file. */
export class Remarks {
  private readonly linesByNote = new Map<string, Set<number>>();

  constructor(private readonly source: string[]) {}

  note(sentence: string, line?: number): void {
    const lines = this.linesByNote.get(sentence) ?? new Set();
    this.linesByNote.set(sentence, line === undefined ? lines : lines.add(line));
  }

  refuse(reason: string, line: number): never {
    throw new InputError(`Line ${line}: ${reason}\n  ${shortened(this.source[line - 1].trim())}`);
  }

  /** `feature` is XPPAUT's word, and `meaning` what it stands for. */
  refuseFeature(feature: string, meaning: string, line: number): never {
    return this.refuse(`"${feature}" (${meaning}) cannot be imported.`, line);
  }

  notes(): string[] {
    return [...this.linesByNote].map(([sentence, lines]) =>
      lines.size === 0
        ? sentence
        : `Line${lines.size > 1 ? 's' : ''} ${listed([...lines].sort((a, b) => a - b))}: ${sentence}`,
    );
  }
}
