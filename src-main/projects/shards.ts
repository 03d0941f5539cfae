/** Divides a project's runs among machines, and names the files that hold the shares. */
import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { groupBy } from '../../src-worker/base/group-by.js';
import type { PlannedRun } from '../runs/types.js';
import { PROJECT_EXTENSION } from './format.js';
import type { Shard } from './types.js';

export const shardName = ({ index, count }: Shard): string => `${index}/${count}`;

/** Equal for plans that are divided alike. */
export function planDigest(plans: PlannedRun[][]): string {
  const runs = plans.flat().map(({ key, referenceKey, choice }) => [key, referenceKey, choice]);
  return createHash('sha256').update(JSON.stringify(runs)).digest('hex').slice(0, 32);
}

/**
 * One shard's part of each plan, which follows from the plans alone. Every run and every reference belongs to
 * exactly one shard: a run that is parted from its reference gets its error when the shards are merged.
 */
export function shareOf(plans: PlannedRun[][], { index, count }: Shard): PlannedRun[][] {
  const runs = plans.flat();
  const owners = deal(runs, count);
  for (const { key, referenceKey } of runs) {
    if (referenceKey && !owners.has(referenceKey)) owners.set(referenceKey, owners.get(key) as number);
  }
  const isOwn = (key = ''): boolean => owners.get(key) === index;
  return plans.map((plan) =>
    plan
      .filter(({ key }) => isOwn(key))
      .map((run) =>
        isOwn(run.referenceKey) ? run : { ...run, referenceKey: undefined, curveKey: undefined },
      ),
  );
}

/** The shard of each run's key. The runs of one reference stay together, unless they exceed a fair share. */
function deal(runs: PlannedRun[], count: number): Map<string, number> {
  const distinct = groupBy(runs, ({ key }) => key).map(([first]) => first);
  const parcels = groupBy(distinct, ({ key, referenceKey }) => referenceKey ?? key)
    .flatMap((group) => (group.length <= distinct.length / count ? [group] : group.map((run) => [run])))
    // Scheme by scheme, so that no shard gets all the runs of a slow one.
    .sort((a, b) => b.length - a.length || a[0].choice - b[0].choice);
  const loads = new Array<number>(Math.min(count, parcels.length)).fill(0);
  const owners = new Map<string, number>();
  for (const parcel of parcels) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest] += parcel.length;
    for (const { key } of parcel) owners.set(key, lightest + 1);
  }
  return owners;
}

/** Beside the project or model. */
export function shardPath(source: string, { index, count }: Shard): string {
  const { dir, name } = parse(source);
  return join(dir, `${name}.shard-${index}-of-${count}${PROJECT_EXTENSION}`);
}

/** The files to which `shardPath` has given a name. */
export async function findShardPaths(source: string): Promise<string[]> {
  const { dir, name } = parse(source);
  return (await readdir(dir || '.').catch(() => []))
    .filter((file) => /^(.*)\.shard-\d+-of-\d+\.mgtproj$/.exec(file)?.[1] === name)
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((file) => join(dir, file));
}
