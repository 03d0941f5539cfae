import type { Column } from '../../src-worker/base/types.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import { MAX_VARIABLES_DRAWN } from '../../src-worker/figures/several-variables.js';

/** A variable, or a family. */
export interface VariableOffer {
  label: string;
  hint: string;
  names: string[];
}

/** As many as can be drawn, from the first to the last. */
function spread(names: string[]): string[] {
  if (names.length <= MAX_VARIABLES_DRAWN) return names;
  const stride = (names.length - 1) / (MAX_VARIABLES_DRAWN - 1);
  return Array.from({ length: MAX_VARIABLES_DRAWN }, (_, i) => names[Math.round(i * stride)]);
}

/** What holds the text: the very name first, then names that begin with it. With no text, `leading` comes first. */
export function searchVariables(
  columns: Pick<Column, 'name' | 'role'>[],
  text: string,
  leading: string[] = [],
): VariableOffer[] {
  const offers = groupBy(columns, ({ name }) => name.split('[')[0]).flatMap((members): VariableOffer[] => {
    const own = members.map(({ name, role }) => ({ label: name, hint: role, names: [name] }));
    if (members.length === 1) return own;
    const names = spread(members.map(({ name }) => name));
    const hint = `${names.length < members.length ? `${names.length} of` : 'all'} ${members.length}`;
    return [{ label: `${names[0].split('[')[0]}[…]`, hint, names }, ...own];
  });
  const typed = text.replace(/\s/g, '');
  const wanted = typed.toLowerCase();
  const rank = ({ label }: VariableOffer): number => {
    if (!typed) return leading.includes(label) ? 0 : 1;
    const name = label.toLowerCase();
    return [label === typed, name === wanted, name.startsWith(wanted), true].indexOf(true);
  };
  return offers.filter(({ label }) => label.toLowerCase().includes(wanted)).sort((a, b) => rank(a) - rank(b));
}

/** Adds an offer or takes it away. One variable always stays, and a family that does not fit replaces the rest. */
export function toggledVariables(chosen: string[], { names }: VariableOffer): string[] {
  const others = chosen.filter((name) => !names.includes(name));
  if (names.every((name) => chosen.includes(name))) return others.length > 0 ? others : chosen;
  if (others.length + names.length <= MAX_VARIABLES_DRAWN) return [...others, ...names];
  return names.length > 1 ? names : chosen;
}
