import { app, BrowserWindow, dialog, nativeImage, nativeTheme, screen, type Rectangle } from 'electron';
import icon from '../../build/icon.png?inline';
import { themes } from '../../src-worker/figures/theme.js';
import type { SchedulerStatus } from '../runs/types.js';
import { changePreferences, readPreferences } from './preferences.js';

/** A page that fails again this soon would probably go on failing. */
const CRASH_LOOP_MS = 10_000;

/** A window last seen on a screen that has since gone must not open out of reach. */
function withinReach(bounds: Rectangle): Rectangle {
  const area = screen.getDisplayMatching(bounds).workArea;
  const width = Math.min(bounds.width, area.width);
  const height = Math.min(bounds.height, area.height);
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

export function createWindow(preload: string): BrowserWindow {
  const { bounds, maximized, theme } = readPreferences();
  nativeTheme.themeSource = theme;
  const window = new BrowserWindow({
    ...(bounds ? withinReach(bounds) : { width: 1280, height: 800 }),
    minWidth: 960,
    minHeight: 600,
    title: app.name,
    // X11 drops an icon that is much larger.
    icon: nativeImage.createFromDataURL(icon).resize({ width: 128 }),
    backgroundColor: themes[nativeTheme.shouldUseDarkColors ? 'dark' : 'light'].surface,
    webPreferences: {
      preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('page-title-updated', (event) => event.preventDefault());
  window.on('close', () =>
    changePreferences({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }),
  );
  reloadAfterCrash(window);
  return window;
}

/** The main process holds the project and the runs, so a new page loses nothing but its undo history. */
function reloadAfterCrash(window: BrowserWindow): void {
  let lastCrash = -Infinity;
  window.webContents.on('render-process-gone', async (_, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const isLoop = performance.now() - lastCrash < CRASH_LOOP_MS;
    lastCrash = performance.now();
    if (isLoop) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'error',
        message: 'The window has failed again.',
        detail: 'Your work is intact, and you can save it when you close the window.',
        buttons: ['Try Again', 'Close Window'],
      });
      if (response === 1) return window.close();
    }
    // Chromium is still clearing the old page away during this event.
    setTimeout(() => window.isDestroyed() || window.reload());
  });
}

export function showProgress(window: BrowserWindow, { running, queued, share }: SchedulerStatus): void {
  if (!window.isDestroyed()) window.setProgressBar(running + queued > 0 ? share : -1);
}
