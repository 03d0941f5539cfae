import { parse } from 'node:path';
import { app } from 'electron';
import type { RecentProject } from './contract.js';
import { changePreferences, readPreferences } from './preferences.js';

const MAX_RECENT_PROJECTS = 8;

export function recentProjects(): RecentProject[] {
  return readPreferences().recent.map((path) => ({ path, name: parse(path).name, folder: parse(path).dir }));
}

const allBut = (path: string): string[] => readPreferences().recent.filter((other) => other !== path);

export function addRecent(path: string): void {
  changePreferences({ recent: [path, ...allBut(path)].slice(0, MAX_RECENT_PROJECTS) });
  app.addRecentDocument(path);
}

export function removeRecent(path: string): void {
  changePreferences({ recent: allBut(path) });
}
