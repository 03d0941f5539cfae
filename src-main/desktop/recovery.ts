/** Unsaved work on disk: a folder for each running app, with the document and each new result as a file. */
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join, parse } from 'node:path';
import { z } from 'zod';
import type { RunResult } from '../../src-worker/base/types.js';
import { renameWhenFree, replaceFile } from '../files/atomic-file.js';
import { decodeResult, encodeResult } from '../projects/result-entry.js';
import { projectSchema } from '../projects/schema.js';
import type { FileStamp, Project, ProjectContents } from '../projects/types.js';

const DOCUMENT = 'document.json';
const RESULT_NAME = /^([0-9a-f]+)\.result$/;
const FOLDER_NAME = /^([1-9]\d*)-/;

const documentSchema = z.object({
  project: projectSchema,
  file: z
    .object({
      path: z.string(),
      stamp: z.templateLiteral(['stamp ', z.string()]),
      project: projectSchema.optional(),
    })
    .optional(),
});

export interface ProjectFile {
  path: string;
  stamp: FileStamp;
  /** What the file held then, from which a merge tells who has changed what. */
  project?: Project;
}

/** A project, with only those results that its file lacks. */
export interface UnsavedWork extends ProjectContents {
  file?: ProjectFile;
}

async function readDocument(folder: string): Promise<z.infer<typeof documentSchema>> {
  return documentSchema.parse(JSON.parse(await readFile(join(folder, DOCUMENT), 'utf8')));
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The folders whose app has died, newest first. A process id says nothing once the machine has restarted. */
async function abandonedFolders(root: string): Promise<string[]> {
  const bootTime = Date.now() - uptime() * 1000;
  const found: { folder: string; time: number }[] = [];
  for (const name of await readdir(root).catch(() => [])) {
    const pid = FOLDER_NAME.exec(name)?.[1];
    const folder = join(root, name);
    const time = (await stat(folder).catch(() => undefined))?.mtimeMs;
    if (pid && time && (time < bootTime || !isRunning(Number(pid)))) found.push({ folder, time });
  }
  return found.sort((a, b) => b.time - a.time).map(({ folder }) => folder);
}

export class Recovery {
  private readonly folder: string;
  private writtenDocument?: string;
  private readonly writtenResults = new Set<string>();
  private writing = Promise.resolve();
  private next?: () => UnsavedWork | undefined;
  private hasWarned = false;

  constructor(
    private readonly root: string,
    private readonly warn: (text: string) => void,
  ) {
    this.folder = join(root, `${process.pid}-${randomUUID()}`);
  }

  /** The work that dead apps have left, newest first. */
  async abandoned(): Promise<{ folder: string; name: string }[]> {
    const found = [];
    for (const folder of await abandonedFolders(this.root)) {
      const document = folder === this.folder ? undefined : await readDocument(folder).catch(() => undefined);
      if (!document) continue;
      const { file, project } = document;
      found.push({ folder, name: file ? parse(file.path).name : (project.models.at(0)?.name ?? 'Untitled') });
    }
    return found;
  }

  /** Takes over the work in a folder, or else the newest that a dead app left. Nothing may be kept at the time. */
  async adopt(wanted?: string): Promise<UnsavedWork | undefined> {
    for (const folder of wanted ? [wanted] : await abandonedFolders(this.root)) {
      try {
        // Of two apps that start together, only one can rename it.
        await renameWhenFree(folder, this.folder);
      } catch {
        continue;
      }
      try {
        return await this.read();
      } catch (error) {
        await this.setAside(error);
      }
    }
    return undefined;
  }

  /** Brings the folder in line with `work`, and removes it if there is none. Calls in quick succession share a write. */
  keep(work: () => UnsavedWork | undefined): Promise<void> {
    const isQueued = this.next !== undefined;
    this.next = work;
    if (!isQueued) this.writing = this.writing.then(() => this.writeNext());
    return this.writing;
  }

  private async writeNext(): Promise<void> {
    const work = this.next?.();
    this.next = undefined;
    try {
      await (work ? this.write(work) : this.clear());
      this.hasWarned = false;
    } catch (error) {
      if (!this.hasWarned) {
        this.warn(`Unsaved work would not survive a crash, so save often. ${(error as Error).message}`);
      }
      this.hasWarned = true;
    }
  }

  private async write({ project, file, results }: UnsavedWork): Promise<void> {
    const document = JSON.stringify({ project, file });
    if (document !== this.writtenDocument) {
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      await replaceFile(join(this.folder, DOCUMENT), document, 'anything');
      this.writtenDocument = document;
    }
    for (const [key, result] of results) {
      if (this.writtenResults.has(key)) continue;
      // One that a crash cuts short fails its length check, and is computed again.
      await writeFile(join(this.folder, `${key}.result`), encodeResult(result));
      this.writtenResults.add(key);
      // A newer document goes ahead of the results that still wait.
      if (this.next) return;
    }
  }

  private async clear(): Promise<void> {
    this.writtenDocument = undefined;
    this.writtenResults.clear();
    await rm(join(this.folder, DOCUMENT), { force: true });
    await rm(this.folder, { recursive: true, force: true });
  }

  private async read(): Promise<UnsavedWork> {
    const document = await readDocument(this.folder);
    const results = new Map<string, RunResult>();
    for (const name of await readdir(this.folder)) {
      const key = RESULT_NAME.exec(name)?.[1];
      if (!key) continue;
      try {
        results.set(key, decodeResult(await readFile(join(this.folder, name))));
        this.writtenResults.add(key);
      } catch {
        this.warn('Some unsaved results could not be recovered. Run computes them again.');
      }
    }
    return { ...document, results };
  }

  private async setAside(error: unknown): Promise<void> {
    // With no document, the app died while it made or removed the folder, and nothing was unsaved.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return this.clear();
    const place = join(this.root, `unreadable-${randomUUID()}`);
    await renameWhenFree(this.folder, place);
    this.warn(`Unsaved work was found but could not be read. It is kept in ${place}.`);
  }
}
