import { app, Menu, nativeTheme, type MenuItemConstructorOptions as Item } from 'electron';
import type { Command, RecentProject } from './contract.js';
import { changePreferences, type Preferences } from './preferences.js';

const isMac = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

interface MenuOptions {
  recent: RecentProject[];
  open: (path: string) => void;
  send: (command: Command) => void;
}

function themeItem(theme: Preferences['theme'], label: string): Item {
  const click = (): void => {
    nativeTheme.themeSource = theme;
    changePreferences({ theme });
  };
  return { id: theme, label, type: 'radio', checked: nativeTheme.themeSource === theme, click };
}

/** Replaces Electron's default menu, which offers Reload and the developer tools. */
export function installMenu({ recent, open, send }: MenuOptions): void {
  const item = (id: Command, label: string, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    click: () => send(id),
  });
  // A lone & would mark an access key.
  const recentItems = recent.map(({ path }) => ({
    label: path.replaceAll('&', '&&'),
    click: () => open(path),
  }));

  const file: Item[] = [
    item('new', 'New Project', 'CmdOrCtrl+N'),
    item('newModel', 'New Model', 'CmdOrCtrl+Shift+N'),
    item('newExperiment', 'New Experiment', 'CmdOrCtrl+T'),
    SEPARATOR,
    item('open', 'Open…', 'CmdOrCtrl+O'),
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recentItems },
    SEPARATOR,
    item('save', 'Save', 'CmdOrCtrl+S'),
    item('saveAs', 'Save As…', 'CmdOrCtrl+Shift+S'),
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
  const edit: Item[] = [
    item('undo', 'Undo', 'CmdOrCtrl+Z'),
    item('redo', 'Redo', 'CmdOrCtrl+Shift+Z'),
    SEPARATOR,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
    SEPARATOR,
    item('rename', 'Rename', 'F2'),
    item('duplicate', 'Duplicate', 'CmdOrCtrl+D'),
    item('delete', 'Delete Model or Experiment'),
  ];
  const view: Item[] = [
    item('start', 'Start', 'CmdOrCtrl+1'),
    item('sideBySide', 'Side by Side', 'CmdOrCtrl+2'),
    item('next', 'Next in Sidebar', 'CmdOrCtrl+PageDown'),
    item('previous', 'Previous in Sidebar', 'CmdOrCtrl+PageUp'),
    item('switchPane', 'Focus Sidebar or View', 'F6'),
    SEPARATOR,
    {
      label: 'Appearance',
      submenu: [themeItem('system', 'As the System'), themeItem('light', 'Light'), themeItem('dark', 'Dark')],
    },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
  ];
  const run = [
    item('runAll', 'Run All Experiments', 'CmdOrCtrl+Shift+R'),
    item('cancelAll', 'Cancel All Runs', 'CmdOrCtrl+.'),
  ];
  const help: Item[] = [
    item('languageReference', 'Language Reference', 'F1'),
    { label: `About ${app.name}`, visible: !isMac, click: () => app.showAboutPanel() },
  ];

  const menus: Item[] = [
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Run', submenu: run },
  ];
  const helpMenu: Item = { role: 'help', submenu: help };
  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(
      isMac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }, helpMenu] : [...menus, helpMenu],
    ),
  );
}
