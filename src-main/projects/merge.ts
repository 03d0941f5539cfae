/** Joins two versions of a project by id, field by field. It is pure, so that the window can use it too. */
import type { Project, ProjectExperiment, ProjectModel } from './types.js';

type Item = ProjectModel | ProjectExperiment;
type Fields = Record<string, unknown>;

/** Whose version stands where both changed the same thing. With `both`, the guest's is kept as a copy. */
export type Resolution = 'host' | 'guest' | 'both';

export interface Conflict {
  id: string;
  /** Such as `the notes of “Sweep”`. */
  what: string;
  /** Whether one item cannot hold both versions. */
  needsCopy: boolean;
}

export interface Merged {
  project: Project;
  conflicts: Conflict[];
}

const canonical = (value: unknown): string | undefined =>
  JSON.stringify(value, (_, inner: unknown) =>
    inner && typeof inner === 'object' && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  );
const isSame = (a: unknown, b: unknown): boolean => a === b || canonical(a) === canonical(b);
/** `lastRun` follows from the runs, and is nobody's edit. */
const asEdited = (item?: Item): object | undefined => item && { ...item, lastRun: undefined };
/** Equal for lists that the user would call equal. */
export const signatureOfItems = (items: Item[]): string => canonical(items.map(asEdited)) ?? '';
const withId = <Kind extends Item>(items: Kind[] | undefined, id: string): Kind | undefined =>
  items?.find((item) => item.id === id);

export function unusedName(wanted: string, taken: { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let name = wanted;
  for (let copy = 2; names.has(name); copy++) name = `${wanted} ${copy}`;
  return name;
}

/** Whether a name is the other, or what `unusedName` makes of it. */
export const isNamedAfter = (name: string, wanted: string): boolean =>
  name.startsWith(wanted) && /^( \d+)?$/.test(name.slice(wanted.length));

/**
 * The host with the guest's changes. `base` is the version that both started from. Without one nothing counts as
 * deleted, the guest's names stand, and whatever else differs is a conflict.
 */
export function mergeProjects(
  base: Project | undefined,
  host: Project,
  guest: Project,
  resolution: Resolution,
): Merged {
  if (base && isSame(base, host)) return { project: guest, conflicts: [] };
  const first = join(base, host, guest, resolution);
  const forked = new Set(first.conflicts.filter(({ needsCopy }) => needsCopy).map(({ id }) => id));
  if (resolution !== 'both' || forked.size === 0) return first;
  return { ...join(base, host, withCopies(guest, host, forked), resolution), conflicts: first.conflicts };
}

function join(base: Project | undefined, host: Project, guest: Project, resolution: Resolution): Merged {
  const conflicts: Conflict[] = [];
  const joinLists = <Kind extends Item>(listOf: (project: Project) => Kind[]): Kind[] => {
    const [bases, hosts, guests] = [base && listOf(base), listOf(host), listOf(guest)];
    const items = [...new Set([...hosts, ...guests].map(({ id }) => id))].flatMap(
      (id) => joinItem(withId(bases, id), withId(hosts, id), withId(guests, id), resolution, conflicts) ?? [],
    );
    items.forEach((item, index) => {
      const others = items.filter(
        (other, at) => at < index || (at > index && other.name === withId(hosts, other.id)?.name),
      );
      if (item.name !== withId(hosts, item.id)?.name)
        items[index] = { ...item, name: unusedName(item.name, others) };
    });
    return items;
  };
  const models = joinLists(({ models }) => models);
  const experiments = joinLists(({ experiments }) => experiments).map((experiment) => {
    // A model that one side has deleted stays for an experiment that the other has added.
    const model = [models, host.models, guest.models]
      .flatMap((list) => withId(list, experiment.modelId) ?? [])
      .at(0);
    if (model && !models.includes(model)) models.push({ ...model, name: unusedName(model.name, models) });
    // An experiment that arrives to an edited model keeps its results, as stale ones.
    const text = withId(guest.models, experiment.modelId)?.text;
    if (withId(host.experiments, experiment.id) || text === undefined || text === model?.text)
      return experiment;
    const { id: _id, name: _name, notes: _notes, modelId: _modelId, lastRun, ...setUp } = experiment;
    return { ...experiment, lastRun: lastRun ?? { ...setUp, model: text } };
  });
  return { project: { models, experiments }, conflicts };
}

function joinItem<Kind extends Item>(
  base: Kind | undefined,
  host: Kind | undefined,
  guest: Kind | undefined,
  resolution: Resolution,
  conflicts: Conflict[],
): Kind | undefined {
  if (!host || !guest) {
    const kept = (host ?? guest) as Kind;
    if (!base) return kept;
    if (isSame(asEdited(base), asEdited(kept))) return undefined;
    conflicts.push({ id: kept.id, what: `“${kept.name}”, which one side has deleted`, needsCopy: false });
    return { host, guest, both: kept }[resolution];
  }
  const [before, ours, theirs] = [base, host, guest] as (Fields | undefined)[];
  const conflict = (what: string, needsCopy: boolean): void => {
    const found = { id: host.id, what: `${what} of “${host.name}”`, needsCopy };
    if (!conflicts.some((earlier) => isSame(earlier, found))) conflicts.push(found);
  };
  const joinField = (field: string): unknown => {
    const [old, mine, other] = [before?.[field], ours?.[field], theirs?.[field]];
    if (isSame(mine, other) || (base && isSame(old, other))) return mine;
    if (base && isSame(old, mine)) return other;
    if (field === 'lastRun' || field === 'rankBy') return mine ?? other;
    if (field === 'notes') {
      const [a, b] = [mine, other] as string[];
      if (!base && (a.includes(b) || b.includes(a))) return a.length > b.length ? a : b;
      conflict('the notes', false);
      return { host: a, guest: b, both: [a, b].filter(Boolean).join('\n\n') }[resolution];
    }
    if (field === 'name' && !base && resolution === 'both') {
      if (isNamedAfter(host.name, guest.name)) return mine;
      conflict(`the name, now “${guest.name}”,`, false);
      return other;
    }
    conflict(field === 'name' || field === 'text' ? `the ${field}` : 'the set-up', true);
    return resolution === 'guest' ? other : mine;
  };
  const joined = [...new Set([...Object.keys(host), ...Object.keys(guest)])].map((field) => [
    field,
    joinField(field),
  ]);
  return Object.fromEntries(joined.filter(([, value]) => value !== undefined)) as Kind;
}

/** The guest with some items under new ids, and the host's versions under the old ones. A model takes its experiments along. */
function withCopies(guest: Project, host: Project, forked: Set<string>): Project {
  const copyOf = <Kind extends Item>(item: Kind): Kind => ({
    ...item,
    id: `${item.id}-${checksum(canonical(asEdited(item)) ?? '')}`,
  });
  const modelCopies = new Map(
    guest.models.filter(({ id }) => forked.has(id)).map((model) => [model.id, copyOf(model)]),
  );
  return {
    models: guest.models.flatMap((model) =>
      forked.has(model.id)
        ? [withId(host.models, model.id) ?? [], modelCopies.get(model.id) ?? []].flat()
        : model,
    ),
    experiments: guest.experiments.flatMap((experiment) => {
      const moved = { ...experiment, modelId: modelCopies.get(experiment.modelId)?.id ?? experiment.modelId };
      const own = withId(host.experiments, experiment.id);
      // It came with an earlier merge.
      if (
        own &&
        isSame(asEdited(own), asEdited({ ...moved, name: own.name })) &&
        moved.modelId !== experiment.modelId
      )
        return own;
      return own && (forked.has(own.id) || forked.has(experiment.modelId)) ? [own, copyOf(moved)] : moved;
    }),
  };
}

/** FNV-1a. A copy's id follows from its content, so that the same merge made twice makes one copy. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}
