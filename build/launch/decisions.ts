import { dirname, join } from 'node:path';

type Environment = Record<string, string | undefined>;

export function hasDisplay(platform: string, env: Environment): boolean {
  return platform !== 'linux' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

export function isCi(env: Environment): boolean {
  return !['', '0', 'false'].includes(env.CI ?? '');
}

/** Editors built on Electron export ELECTRON_RUN_AS_NODE, which would turn the app into plain Node. */
export function electronEnvironment(env: Environment): Record<string, string> {
  const entries = Object.entries(env).filter(
    (entry): entry is [string, string] => entry[1] !== undefined && entry[0] !== 'ELECTRON_RUN_AS_NODE',
  );
  return Object.fromEntries(entries);
}

/** The remedy for an Electron that died before it had a window, if its output shows a known cause. */
export function diagnoseStartup(output: string, executable: string): string | undefined {
  if (/SUID sandbox helper|No usable sandbox/.test(output)) {
    const helper = `'${join(dirname(executable), 'chrome-sandbox').replaceAll("'", `'\\''`)}'`;
    return (
      "This system (Ubuntu 24.04, for one) lets Chromium's sandbox start only from a helper that root owns.\n" +
      `Mend it once with:\n\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`
    );
  }
  if (/Missing X server|Failed to connect to Wayland|cannot open display/i.test(output)) {
    return 'The display that DISPLAY or WAYLAND_DISPLAY names cannot be opened.';
  }
  return undefined;
}
