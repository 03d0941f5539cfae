import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../src-worker/base/input-error.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import { PROJECT_EXTENSION } from '../projects/format.js';
import { readProject } from '../projects/read-project.js';
import { gatherShards, type ShardFile } from '../projects/shard-set.js';
import { findShardPaths, planDigest } from '../projects/shards.js';
import { addToProject } from '../projects/update-project.js';
import { EXIT_CODE } from './exit.js';
import { adderOf, openTarget } from './project-saving.js';
import { workOnProject, type Work } from './work.js';

const HELP = `
Examples:
  mgt-hmm merge study.mgtproj                  the shards beside it, into it
  mgt-hmm merge study.mgtproj a.mgtproj b.mgtproj
  mgt-hmm merge a.mgtproj b.mgtproj --save whole.mgtproj

The exit code is 2 if a shard is missing, unfinished or left out. The others
are still merged.`;

interface MergeInputs {
  /** The project that was divided, if it was named. */
  whole?: Work;
  shards: ShardFile[];
  unreadable: string[];
}

export function addMergeCommand(program: Command): void {
  program
    .command('merge')
    .description('join the shards that run --shard has computed')
    .argument('<files...>', 'a project, its shards, or both')
    .option('--save <project>', 'merge into this project, new or existing, and leave the other alone')
    .addHelpText('after', HELP)
    .action((paths: string[], { save }: { save?: string }) => merge(paths, save));
}

async function merge(paths: string[], saveTo?: string): Promise<void> {
  const { whole, shards, unreadable } = await readInputs(paths);
  // Shards of a model have no project until they are merged.
  const isNew = paths[0].endsWith(PROJECT_EXTENSION) && paths.length === 1 && !existsSync(paths[0]);
  const path = saveTo ?? whole?.path ?? (isNew ? paths[0] : undefined);
  const plan = whole && planDigest(whole.experiments.map(({ runs }) => runs));
  const { members, faults, warnings } = gatherShards(shards, plan);
  for (const warning of [...(whole?.warnings ?? []), ...warnings]) console.error(`warning: ${warning}`);
  for (const fault of [...unreadable, ...faults]) console.error(`error: ${fault}`);
  if (members.length === 0) {
    throw new InputError(
      shards.length > 0
        ? 'Nothing was merged. To keep these shards as a project of their own, name only them, and add --save.'
        : `Found no shards of ${paths[0]}. Compute them with run --shard, or name their files.`,
    );
  }
  if (path === undefined) throw new InputError('Name the project as well as its shards, or add --save.');

  const isInPlace = path === whole?.path;
  const target = isInPlace ? whole.opened : await openTarget(path);
  if (!isInPlace) for (const notice of target?.notices ?? []) console.error(`warning: ${notice}`);
  const results = [
    ...(whole?.opened?.results ?? []),
    ...members.flatMap((member) => [...member.results].filter(([, { engine }]) => engine === ENGINE_VERSION)),
  ];
  const add = adderOf(whole ?? { opened: members[0], project: members[0].project, experiments: [] });
  await addToProject(path, target, (project) => (isInPlace ? project : add(project)), new Map(results));
  const merged = new Set(members.map(({ shard }) => shard.index)).size;
  console.log(`Merged ${merged} of ${members[0].shard.count} shards into ${path}.`);
  process.exitCode = unreadable.length + faults.length > 0 ? EXIT_CODE.badInput : EXIT_CODE.ok;
}

async function readInputs(paths: string[]): Promise<MergeInputs> {
  const inputs: MergeInputs = { shards: [], unreadable: [] };
  const found = paths.length === 1 ? await findShardPaths(paths[0]) : [];
  for (const path of found.length > 0 ? [...paths.filter(existsSync), ...found] : paths) {
    try {
      const opened = await readProject(path);
      if (opened.shard) inputs.shards.push({ ...opened, path, shard: opened.shard });
      else if (inputs.whole) inputs.unreadable.push(`${path} was left out: it is a project, not a shard.`);
      else inputs.whole = workOnProject(path, opened);
    } catch (error) {
      if (!(error instanceof InputError) || path === paths[0]) throw error;
      inputs.unreadable.push(error.message);
    }
  }
  return inputs;
}
