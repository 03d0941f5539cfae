import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow } from 'electron';
import type { Resolution } from '../projects/merge.js';
import type { OpenedProject } from '../projects/read-project.js';
import type { Scheduler } from '../runs/scheduler.js';
import type { Notice, ProjectAction, RecentProject } from './contract.js';
import { readModelFile } from './file-calls.js';
import {
  askWhichToOpen,
  isOfKind,
  MODEL_FILES,
  OPENABLE_FILES,
  PROJECT_FILES,
  startDialogsBeside,
} from './file-dialogs.js';
import { FileWatch } from './file-watch.js';
import { describeError, type Emit } from './ipc.js';
import { installMenu } from './menu.js';
import { OpenProject } from './open-project.js';
import { addRecent, recentProjects, removeRecent } from './recent-projects.js';
import { Recovery } from './recovery.js';
import { offerToSave, save, saveAs, type Saver } from './saving.js';

/** Which project the window has open, and every way in which that changes. */
export class ProjectWorkspace {
  current = new OpenProject();
  private readonly recovery: Recovery;
  private readonly watch = new FileWatch(() => void this.inTurn(() => this.takeInFile()));
  /** The work of other killed windows, which is offered among the recent projects. */
  private abandoned: RecentProject[] = [];
  private shownTitle?: string;
  private hasStarted = false;
  private start!: () => void;
  /** Actions take turns, so that no project is replaced while it is being saved. The first waits for the page. */
  private turn = new Promise<void>((resolve) => (this.start = resolve));

  constructor(
    private readonly window: BrowserWindow,
    private readonly scheduler: Scheduler,
    private readonly emit: Emit,
  ) {
    const folder = join(app.getPath('userData'), 'recovery');
    this.recovery = new Recovery(folder, (text) => this.tell(text, 'warning'));
    void this.inTurn(() => this.recover());
    this.showRecent();
    window.on('close', (event) => {
      // Before the first page there is nothing to lose, and no turn would come.
      if (!this.hasStarted) return;
      event.preventDefault();
      void this.inTurn(() => this.close());
    });
  }

  get recent(): RecentProject[] {
    return [...this.abandoned, ...recentProjects()];
  }

  private get saver(): Saver {
    return {
      window: this.window,
      open: this.current,
      adopt: (version, resolution) => this.adopt(version, resolution),
    };
  }

  /** A page has loaded: the first, or one that replaces a crashed one. */
  greetPage(): void {
    if (this.hasStarted) {
      this.showProject();
      this.tell('The window had to restart. Your work is intact.', 'warning', 'whileOpen');
    }
    this.hasStarted = true;
    this.start();
    this.showRecent();
  }

  act(action: ProjectAction): Promise<void> {
    return this.inTurn(async () => {
      if (action === 'new') {
        if (await this.mayLeave()) this.replace(new OpenProject());
      } else if (action === 'open') {
        const path = await askWhichToOpen(this.window, [OPENABLE_FILES, PROJECT_FILES, MODEL_FILES]);
        if (path) await this.load(path);
      } else if (await (action === 'save' ? save : saveAs)(this.saver)) {
        this.noteFile();
        this.tell(`Saved ${this.current.name}.`, 'good');
      }
    });
  }

  /** A project replaces the open one, and a model joins it. */
  open(path: string): Promise<void> {
    return this.inTurn(() => this.load(path));
  }

  /** Call it after any change to the current project. */
  changed(): void {
    void this.recovery.keep(() => this.current.unsavedWork);
    const { name, isEdited, file } = this.current;
    const title = `${isEdited ? '• ' : ''}${name} – ${app.name}`;
    if (this.window.isDestroyed() || title === this.shownTitle) return;
    this.shownTitle = title;
    this.window.setTitle(title);
    this.window.setDocumentEdited(isEdited);
    this.window.setRepresentedFilename(file?.path ?? '');
    this.emit('onProjectState', { name, isEdited });
  }

  private inTurn(action: () => Promise<void>): Promise<void> {
    this.turn = this.turn
      .then(() => (this.window.isDestroyed() ? undefined : action()))
      .catch((error: unknown) => this.tell(describeError(error), 'danger'));
    return this.turn;
  }

  private tell(text: string, kind: Notice['kind'], lasts?: Notice['lasts']): void {
    this.emit('onNotice', { text, kind, lasts });
  }

  private mayLeave(): Promise<boolean> {
    const { running, queued } = this.scheduler.status;
    return offerToSave(this.saver, running + queued > 0).finally(() => this.noteFile());
  }

  /** A version that cannot be read, or that conflicts, waits for the next save, so that no question interrupts typing. */
  private async takeInFile(): Promise<void> {
    const { current } = this;
    const version = await current.newerVersion().catch(() => undefined);
    if (!version) return;
    const [conflict] = current.mergedWith(version, 'both').conflicts;
    if (!conflict) return this.adopt(version, 'both');
    this.tell(
      `You and another program have both changed ${conflict.what}. When you save, you choose what to keep.`,
      'warning',
      'whileUnsaved',
    );
  }

  private adopt(version: OpenedProject, resolution: Resolution): void {
    const { current } = this;
    const before = current.project;
    current.adopt(version, resolution);
    this.emit('onMerge', { id: current.id, before, project: current.project });
    this.changed();
    this.tell(
      [`${current.name} now has the changes that another program saved.`, ...version.notices].join('\n'),
      version.notices.length > 0 ? 'warning' : 'good',
      'whileOpen',
    );
  }

  private async recover(folder?: string): Promise<void> {
    let recovered: OpenProject | undefined;
    try {
      const work = await this.recovery.adopt(folder);
      this.abandoned = (await this.recovery.abandoned()).map(({ folder: path, name }) => ({
        path,
        name,
        folder: 'Unsaved work of a window that was ended',
      }));
      if (work) recovered = await OpenProject.recover(work);
    } finally {
      this.replace(recovered ?? this.current);
    }
    if (recovered)
      this.tell('Your unsaved work has been recovered. Save it to keep it.', 'warning', 'whileUnsaved');
    if (this.abandoned.length > 0)
      this.tell(
        'Another window also left unsaved work. Open it from the recent projects.',
        'warning',
        'whileOpen',
      );
  }

  private async load(path: string): Promise<void> {
    if (this.abandoned.some((work) => work.path === path)) {
      if (await this.leave()) await this.recover(path);
      return;
    }
    if (!isOfKind(path, PROJECT_FILES)) return this.emit('onModelFile', await readModelFile(path));
    if (!existsSync(path)) {
      removeRecent(path);
      this.showRecent();
    } else if (!(await this.mayLeave())) {
      return;
    }
    this.replace(await OpenProject.read(path));
  }

  private replace(next: OpenProject): void {
    this.scheduler.cancelAll();
    this.current = next;
    this.showProject();
    this.noteFile();
    if (next.notices.length > 0) this.tell(next.notices.join('\n'), 'warning', 'whileOpen');
  }

  private showProject(): void {
    this.emit('onProject', { id: this.current.id, project: this.current.project });
    this.shownTitle = undefined;
    this.changed();
  }

  private noteFile(): void {
    this.changed();
    const path = this.current.file?.path;
    this.watch.follow(path);
    if (path) {
      addRecent(path);
      startDialogsBeside(path);
    }
    this.showRecent();
  }

  private showRecent(): void {
    const { recent } = this;
    installMenu({
      recent,
      open: (path) => void this.open(path),
      send: (command) => this.emit('onCommand', command),
    });
    this.emit('onRecent', recent);
  }

  /** Lets go of the project, and of what was kept for its recovery. */
  private async leave(): Promise<boolean> {
    if (!(await this.mayLeave())) return false;
    this.scheduler.cancelAll();
    this.current = new OpenProject();
    await this.recovery.keep(() => undefined);
    return true;
  }

  private async close(): Promise<void> {
    if (await this.leave()) this.window.destroy();
  }
}
