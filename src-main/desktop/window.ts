import { BrowserWindow, nativeTheme } from 'electron';
import { themes } from '../../src-worker/figures/theme.js';

export function createWindow(preload: string): BrowserWindow {
  return new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 960,
    minHeight: 600,
    title: 'MGT-HMM Studio',
    autoHideMenuBar: true,
    backgroundColor: themes[nativeTheme.shouldUseDarkColors ? 'dark' : 'light'].surface,
    webPreferences: {
      preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
}
