/** Which of some shard files belong together, and what is wrong with the rest. */
import { groupBy } from '../../src-worker/base/group-by.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import type { OpenedProject } from './read-project.js';
import { shardName } from './shards.js';
import type { ShardMark } from './types.js';

export interface ShardFile extends OpenedProject {
  path: string;
  shard: ShardMark;
}

export interface ShardSet {
  /** Of one plan, divided in one way. */
  members: ShardFile[];
  /** Why the members are not the whole result, or why a file is not among them. */
  faults: string[];
  warnings: string[];
}

/** Takes the most complete division of `plan`, or of any plan if none is given. */
export function gatherShards(files: ShardFile[], plan?: string): ShardSet {
  const fitting = files.filter(({ shard }) => shard.plan === (plan ?? shard.plan));
  const [members = []] = groupBy(fitting, ({ shard }) => [shard.plan, shard.count]).sort(
    (a, b) => completeness(b) - completeness(a),
  );
  const chosen = members.at(0)?.shard;
  const faults = files
    .filter((file) => !members.includes(file))
    .map(({ path, shard }) =>
      shard.plan === chosen?.plan
        ? `${path} was left out: it is shard ${shardName(shard)}, and the others are of ${chosen.count}.`
        : `${path} was left out: it is a shard of another project, or of this one before an edit.`,
    );
  const warnings: string[] = [];
  for (const copies of byIndex(members)) {
    const name = `Shard ${shardName(copies[0].shard)}`;
    if (copies.length > 1)
      warnings.push(`${name} is given more than once: ${copies.map(({ path }) => path).join(', ')}.`);
    if (copies.every(flawOf)) faults.push(`${name} (${copies[0].path}) ${flawOf(copies[0])}`);
  }
  return { members, faults: [...faults, ...missingFrom(members)], warnings };
}

const byIndex = (files: ShardFile[]): ShardFile[][] => groupBy(files, ({ shard }) => shard.index);
const completeness = (files: ShardFile[]): number => byIndex(files).length / files[0].shard.count;

function flawOf({ shard, notices, results }: ShardFile): string | undefined {
  if (notices.length > 0) return `is damaged. ${notices.join(' ')}`;
  if ([...results.values()].some(({ engine }) => engine !== ENGINE_VERSION))
    return 'was computed by another version of the engine. Run it again with this one.';
  return shard.finished ? undefined : 'is unfinished. Run it again, and it goes on where it stopped.';
}

/** The numbers are written as a scheduler takes them, such as 2,5-7. */
function missingFrom(members: ShardFile[]): string[] {
  const count = members.at(0)?.shard.count ?? 0;
  const present = new Set(members.map(({ shard }) => shard.index));
  const gaps: string[] = [];
  for (let last = 1; last <= count; last++) {
    if (present.has(last)) continue;
    const first = last;
    while (last < count && !present.has(last + 1)) last++;
    gaps.push(first === last ? `${first}` : `${first}-${last}`);
  }
  if (gaps.length === 0) return [];
  return count - present.size === 1
    ? [`Shard ${gaps[0]}/${count} is missing.`]
    : [`Shards ${gaps.join(',')} of ${count} are missing.`];
}
