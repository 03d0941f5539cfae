/** `run --shard`: a share of the work, kept in a file of its own. */
import { InputError } from '../../src-worker/base/input-error.js';
import type { RunResult } from '../../src-worker/base/types.js';
import { keysOfRuns } from '../projects/experiments.js';
import type { OpenedProject } from '../projects/read-project.js';
import { planDigest, shardName, shardPath, shareOf } from '../projects/shards.js';
import type { Project, Shard, ShardMark } from '../projects/types.js';
import { readProjectIfAny } from '../projects/update-project.js';
import { writeProject } from '../projects/write-project.js';
import type { JobOutcome } from '../runs/types.js';
import { currentResult, requireWritable, type Saving } from './project-saving.js';
import type { Work } from './work.js';

export interface Share {
  /** With only the runs of the shard. */
  work: Work;
  saving: Saving;
  /** How many runs it has, and where they go. */
  summary: string;
}

/** `source` is the project or model as the user named it. A shard's own file goes on where it stopped. */
export async function prepareShare(
  whole: Work,
  shard: Shard,
  source: string,
  saveTo?: string,
): Promise<Share> {
  const plans = whole.experiments.map(({ runs }) => runs);
  const shares = shareOf(plans, shard);
  const mark = { index: shard.index, count: shard.count, plan: planDigest(plans), finished: false };
  const isResumed = whole.opened?.shard !== undefined;
  const path = saveTo ?? (isResumed ? source : shardPath(source, shard));
  await requireWritable(path, isResumed ? undefined : whole.path);
  const earlier = await readProjectIfAny(path);
  if (earlier) requireSameShard(path, earlier, mark, whole.project);

  // What the project holds already is copied, so that the shards are complete without it.
  // After an edit, a result of the earlier file may belong to another shard. It stays, for the merge to find.
  const results = new Map<string, RunResult>();
  for (const key of [...keysOfRuns(shares.flat()), ...(earlier?.results.keys() ?? [])]) {
    const result = currentResult(key, [earlier, whole.opened]);
    if (result) results.set(key, result);
  }
  const experiments = whole.experiments
    .map((experiment, index) => ({ ...experiment, runs: shares[index] }))
    .filter(({ runs }) => runs.length > 0);
  let expected = earlier?.stamp ?? ('absent' as const);
  return {
    work: { ...whole, experiments },
    summary: `Shard ${shardName(shard)} has ${shares.flat().length} of ${plans.flat().length} runs, and is kept in ${path}.`,
    saving: {
      store: results,
      warnings: isResumed ? [] : (earlier?.notices ?? []),
      async save(outcomes) {
        const finished = outcomes?.every(hasFinished) ?? false;
        const contents = { project: whole.project, results, shard: { ...mark, finished } };
        expected = await writeProject(path, contents, expected);
      },
    },
  };
}

function requireSameShard(path: string, earlier: OpenedProject, mark: ShardMark, project: Project): void {
  const refuse = (what: string): never => {
    throw new InputError(
      `Cannot write ${path}: it is ${what}. Give this shard a file of its own with --save.`,
    );
  };
  const { shard } = earlier;
  if (!shard) return refuse('a project');
  if (shardName(shard) !== shardName(mark)) refuse(`shard ${shardName(shard)}`);
  const ids = new Set(project.experiments.map(({ id }) => id));
  if (shard.plan !== mark.plan && !earlier.project.experiments.some(({ id }) => ids.has(id)))
    refuse('a shard of another project');
}

/** A run that failed by itself has finished. One that was stopped, or lost its thread, has not. */
function hasFinished({ records, references }: JobOutcome): boolean {
  return [...records, ...references].every(
    ({ result }) => result.status !== 'cancelled' && result.failure?.kind !== 'internal',
  );
}
