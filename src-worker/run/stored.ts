import { InputError } from '../base/input-error.js';
import { suggest } from '../language/model-error.js';

const familyOf = (name: string): string => name.split('[')[0];

/** The outputs whose samples a run keeps: those named, by themselves or by their family, or else all. */
export function storedOutputs<Output extends { name: string }>(
  outputs: Output[],
  wanted?: string[],
): Output[] {
  if (!wanted?.length) return outputs;
  const names = new Set(wanted.map((name) => name.normalize('NFKC').replace(/\s/g, '')));
  const stored = outputs.filter(({ name }) => names.has(name) || names.has(familyOf(name)));
  for (const { name } of stored) for (const found of [name, familyOf(name)]) names.delete(found);
  for (const name of names) {
    const hint = suggest(name, [...new Set(outputs.map((output) => familyOf(output.name)))]);
    throw new InputError(`"${name}" cannot be stored: the model has no such variable or quantity.${hint}`);
  }
  return stored;
}
