import { randomUUID } from 'node:crypto';
import { parse } from 'node:path';
import { measureError } from '../../src-worker/analysis/errors.js';
import { errorOutlineOf, outlineOf } from '../../src-worker/analysis/outline.js';
import type { ReferenceResult, RunResult } from '../../src-worker/run/types.js';
import type { Expected } from '../files/atomic-file.js';
import { readProject } from '../projects/read-project.js';
import { shardName } from '../projects/shards.js';
import type { Project } from '../projects/types.js';
import { writeProject } from '../projects/write-project.js';
import { isRepeatable } from '../runs/task-queue.js';
import type { ResultRequest, StoredResult } from './contract.js';
import type { ProjectFile, UnsavedWork } from './recovery.js';

/** Equal for projects that the user would call equal. */
const signatureOf = (project: Project): string =>
  JSON.stringify({ ...project, experiments: project.experiments.map(({ lastRun: _, ...rest }) => rest) });

/** The project in the window, with its results, and how it differs from its file. */
export class OpenProject {
  /** Tells the window's edits of this project from late ones of the one before. */
  readonly id = randomUUID();
  /** What went wrong in opening it. */
  notices: string[] = [];
  private signature: string;
  private savedSignature?: string;
  private readonly unsaved = new Map<string, RunResult>();

  constructor(
    public project: Project = { models: [], experiments: [] },
    readonly results = new Map<string, RunResult>(),
    public file?: ProjectFile,
  ) {
    this.signature = this.savedSignature = signatureOf(project);
  }

  static async read(path: string): Promise<OpenProject> {
    const { project, results, stamp, notices, shard } = await readProject(path);
    if (shard) {
      notices.push(
        `This is shard ${shardName(shard)}, with only its share of the results. Saving over it makes it an ordinary project, which mgt-hmm merge no longer takes as a shard.`,
      );
    }
    return Object.assign(new OpenProject(project, results, { path, stamp }), { notices });
  }

  /** The earlier stamp is kept, so that a change made to the file meanwhile is noticed at the next save. */
  static async recover({ project, results, file }: UnsavedWork): Promise<OpenProject> {
    const recovered = new OpenProject(project, new Map(), file);
    recovered.savedSignature = undefined;
    try {
      if (file)
        (await readProject(file.path)).results.forEach((result, key) => recovered.results.set(key, result));
    } catch (error) {
      recovered.notices.push(`The results saved earlier are missing. ${(error as Error).message}`);
    }
    results.forEach((result, key) => recovered.keep(key, result));
    return recovered;
  }

  get name(): string {
    return this.file ? parse(this.file.path).name : 'Untitled';
  }

  get isEdited(): boolean {
    const hasNewResults = this.unsaved.size > 0 && this.project.experiments.length > 0;
    return hasNewResults || this.signature !== this.savedSignature;
  }

  get unsavedWork(): UnsavedWork | undefined {
    return this.isEdited ? { project: this.project, file: this.file, results: this.unsaved } : undefined;
  }

  update(project: Project): void {
    this.project = project;
    this.signature = signatureOf(project);
  }

  keep(key: string, result: RunResult): void {
    if (!isRepeatable(result) || this.results.get(key) === result) return;
    this.results.set(key, result);
    this.unsaved.set(key, result);
  }

  forget(keys: string[]): void {
    for (const key of keys) {
      this.results.delete(key);
      this.unsaved.delete(key);
    }
  }

  /** Those of the results that are known, each with its error. */
  stored(wanted: ResultRequest[], inOutline: boolean): StoredResult[] {
    return wanted.flatMap(({ key, referenceKey }) => {
      const whole = this.results.get(key);
      if (!whole) return [];
      const reference = this.results.get(referenceKey ?? '') as ReferenceResult | undefined;
      const error = reference?.status === 'ok' ? measureError(whole, reference) : undefined;
      if (!inOutline) return { key, result: whole, error };
      return { key, result: outlineOf(whole), error: error && errorOutlineOf(error) };
    });
  }

  /** Edits and results that arrive while it writes stay unsaved. */
  async write(path: string, expected: Expected): Promise<void> {
    const { project, signature } = this;
    const results = new Map(this.results);
    this.file = { path, stamp: await writeProject(path, { project, results }, expected) };
    this.savedSignature = signature;
    for (const [key, result] of this.unsaved) if (results.get(key) === result) this.unsaved.delete(key);
  }
}
