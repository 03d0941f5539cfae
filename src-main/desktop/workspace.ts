import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow } from 'electron';
import type { Scheduler } from '../runs/scheduler.js';
import type { Notice, ProjectAction } from './contract.js';
import { readModelFile } from './file-calls.js';
import {
  askWhichToOpen,
  isOfKind,
  MODEL_FILES,
  OPENABLE_FILES,
  PROJECT_FILES,
  startDialogsBeside,
} from './file-dialogs.js';
import { describeError, type Emit } from './ipc.js';
import { installMenu } from './menu.js';
import { OpenProject } from './open-project.js';
import { addRecent, recentProjects, removeRecent } from './recent-projects.js';
import { Recovery } from './recovery.js';
import { offerToSave, save, saveAs } from './saving.js';

/** Which project the window has open, and every way in which that changes. */
export class Workspace {
  current = new OpenProject();
  private readonly recovery: Recovery;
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

  /** A page has loaded: the first, or one that replaces a crashed one. */
  greetPage(): void {
    if (this.hasStarted) {
      this.showProject();
      this.tell('The window had to restart. Your work is intact.', 'warning');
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
      } else if (await (action === 'save' ? save : saveAs)(this.window, this.current)) {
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

  private tell(text: string, kind: Notice['kind']): void {
    this.emit('onNotice', { text, kind });
  }

  private mayLeave(): Promise<boolean> {
    const { running, queued } = this.scheduler.status;
    return offerToSave(this.window, this.current, running + queued > 0).finally(() => this.noteFile());
  }

  private async recover(): Promise<void> {
    try {
      const work = await this.recovery.adopt();
      if (!work) return;
      this.current = await OpenProject.recover(work);
      this.tell('Your unsaved work has been recovered. Save it to keep it.', 'warning');
    } finally {
      this.replace(this.current);
    }
  }

  private async load(path: string): Promise<void> {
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
    if (next.notices.length > 0) this.tell(next.notices.join('\n'), 'warning');
  }

  private showProject(): void {
    this.emit('onProject', { id: this.current.id, project: this.current.project });
    this.shownTitle = undefined;
    this.changed();
  }

  private noteFile(): void {
    this.changed();
    const path = this.current.file?.path;
    if (!path) return;
    addRecent(path);
    startDialogsBeside(path);
    this.showRecent();
  }

  private showRecent(): void {
    const recent = recentProjects();
    installMenu({
      recent,
      open: (path) => void this.open(path),
      send: (command) => this.emit('onCommand', command),
    });
    this.emit('onRecent', recent);
  }

  private async close(): Promise<void> {
    if (!(await this.mayLeave())) return;
    this.scheduler.cancelAll();
    this.current = new OpenProject();
    await this.recovery.keep(() => undefined);
    this.window.destroy();
  }
}
