import { unwatchFile, watchFile } from 'node:fs';

/** Soon enough to seem immediate, and seldom enough to cost nothing. */
const POLL_MS = 500;

/** Watches one file at a time. It polls, since events miss a file that is replaced, and all changes on network drives. */
export class FileWatch {
  private path: string | undefined;

  constructor(private readonly onChange: () => void) {}

  follow(path: string | undefined): void {
    if (path === this.path) return;
    if (this.path) unwatchFile(this.path, this.onChange);
    this.path = path;
    if (!path) return;
    watchFile(path, { interval: POLL_MS, persistent: false }, this.onChange);
    // It may have changed since it was read.
    this.onChange();
  }
}
