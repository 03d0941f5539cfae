import { randomUUID } from 'node:crypto';
import { parse } from 'node:path';
import { measureError } from '../../src-worker/run/errors.js';
import { errorOutlineOf, outlineOf } from '../../src-worker/analysis/outline.js';
import type { ReferenceResult, RunResult } from '../../src-worker/base/types.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import { stampOf, type Expected } from '../files/atomic-file.js';
import { mergeProjects, signatureOfItems, type Merged, type Resolution } from '../projects/merge.js';
import { readProject, type OpenedProject } from '../projects/read-project.js';
import { shardName } from '../projects/shards.js';
import type { Project } from '../projects/types.js';
import { withResultsInUse, writeContents } from '../projects/write-project.js';
import { isRepeatable } from '../runs/task-queue.js';
import type { ResultRequest, StoredResult } from './contract.js';
import type { ProjectFile, UnsavedWork } from './recovery.js';

const signatureOf = ({ models, experiments }: Project): string =>
  signatureOfItems([...models, ...experiments]);

/** The project in the window, with its results, and how it differs from its file. */
export class OpenProject {
  /** Tells the window's edits of this version from late ones of another project, or from before a merge. */
  id = randomUUID();
  /** What went wrong in opening it. */
  notices: string[] = [];
  private signature: string;
  private savedSignature?: string;
  /** The results that are new since the last save. */
  private readonly unsaved = new Map<string, RunResult>();
  /** The keys of those in the file. A save leaves out the results of what is deleted, and Undo may want them back. */
  private filed: Set<string>;

  constructor(
    public project: Project = { models: [], experiments: [] },
    readonly results = new Map<string, RunResult>(),
    public file?: ProjectFile,
  ) {
    this.signature = this.savedSignature = signatureOf(project);
    this.filed = new Set(results.keys());
  }

  static async read(path: string): Promise<OpenProject> {
    const { project, results, stamp, notices, shard } = await readProject(path);
    if (shard) {
      notices.push(
        `This is shard ${shardName(shard)}, with only its share of the results. Saving over it makes it an ordinary project, which mgt-hmm merge no longer takes as a shard.`,
      );
    }
    return Object.assign(new OpenProject(project, results, { path, stamp, project }), { notices });
  }

  /** The earlier stamp is kept, so that a change made to the file meanwhile is noticed. */
  static async recover({ project, results, file }: UnsavedWork): Promise<OpenProject> {
    const recovered = new OpenProject(project, new Map(), file);
    recovered.savedSignature = undefined;
    try {
      if (file)
        (await readProject(file.path)).results.forEach((result, key) => recovered.results.set(key, result));
    } catch (error) {
      recovered.notices.push(`The results saved earlier are missing. ${(error as Error).message}`);
    }
    recovered.filed = new Set(recovered.results.keys());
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
    if (!this.isEdited) return undefined;
    const lacking = [...this.results].filter(([key]) => this.unsaved.has(key) || !this.filed.has(key));
    return { project: this.project, file: this.file, results: new Map(lacking) };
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

  /** The file's version, if another program has saved one since this was read or written. */
  async newerVersion(): Promise<OpenedProject | undefined> {
    const { file } = this;
    if (!file || (await stampOf(file.path).catch(() => file.stamp)) === file.stamp) return undefined;
    return readProject(file.path);
  }

  mergedWith({ project, notices }: OpenedProject, resolution: Resolution): Merged {
    // What a damaged file lacks has not been deleted.
    const base = notices.length > 0 ? undefined : this.file?.project;
    return mergeProjects(base, this.project, project, resolution);
  }

  adopt(version: OpenedProject, resolution: Resolution): void {
    const { project, results, stamp } = version;
    this.update(this.mergedWith(version, resolution).project);
    this.id = randomUUID();
    this.file &&= { ...this.file, stamp, project };
    this.savedSignature = signatureOf(project);
    this.filed = new Set(results.keys());
    for (const [key, result] of results) {
      if (this.results.get(key)?.engine !== ENGINE_VERSION) this.results.set(key, result);
    }
  }

  /** Edits and results that arrive while it writes stay unsaved. */
  async write(path: string, expected: Expected): Promise<void> {
    const { project, signature } = this;
    const results = new Map(this.results);
    const contents = withResultsInUse({ project, results });
    this.file = { path, stamp: await writeContents(path, contents, expected), project };
    this.filed = new Set(contents.results.keys());
    this.savedSignature = signature;
    for (const [key, result] of this.unsaved) if (results.get(key) === result) this.unsaved.delete(key);
  }
}
