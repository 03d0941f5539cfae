import { spawnSync } from 'node:child_process';
import { hasCommand, isRoot, run } from '../process.js';
import { DesktopUnavailable } from '../runtime/unavailable.js';

// Debian 13 and Ubuntu 24.04 renamed some libraries; `apt-get satisfy` takes whichever name exists.
const APT_NEEDS =
  'xvfb, xauth, libgtk-3-0t64 | libgtk-3-0, libasound2t64 | libasound2, libnss3, libgbm1, fonts-dejavu-core';

const INSTALL_COMMANDS = {
  'apt-get': `apt-get update && apt-get satisfy -y --no-install-recommends "${APT_NEEDS}"`,
  dnf: 'dnf install -y xorg-x11-server-Xvfb xorg-x11-xauth gtk3 alsa-lib nss mesa-libgbm dejavu-sans-fonts',
  pacman: 'pacman -S --needed xorg-server-xvfb xorg-xauth gtk3 alsa-lib nss mesa ttf-dejavu',
};

type PackageManager = keyof typeof INSTALL_COMMANDS;

export function installAdvice(missing: string[], manager: PackageManager | undefined, root: boolean): string {
  const lack = `This machine lacks ${missing.join(', ')}.`;
  if (!manager) return `${lack} Install Xvfb, xauth, GTK 3, NSS, ALSA and GBM with its package manager.`;
  const command = INSTALL_COMMANDS[manager];
  return `${lack} To install what is missing:\n\n  ${root ? command : `sudo sh -c '${command}'`}`;
}

export function librariesNotFound(lddOutput: string): string[] {
  return [...new Set([...lddOutput.matchAll(/(\S+) => not found/g)].map((match) => match[1]))];
}

function missingParts(executable: string, commands: string[]): string[] {
  if (process.platform !== 'linux') return [];
  const ldd = spawnSync('ldd', [executable], { encoding: 'utf8' });
  return [...commands.filter((name) => !hasCommand(name)), ...librariesNotFound(ldd.stdout ?? '')];
}

/** Throws, with the command that mends it, unless Electron's libraries and `commands` are present. */
export function requireSystemPackages(executable: string, commands: string[] = []): void {
  const missing = missingParts(executable, commands);
  if (missing.length === 0) return;
  const manager = (Object.keys(INSTALL_COMMANDS) as PackageManager[]).find(hasCommand);
  throw new DesktopUnavailable(installAdvice(missing, manager, isRoot));
}

/** Like requireSystemPackages, but root on a Debian-like system installs them first. */
export function provideSystemPackages(executable: string, commands: string[]): void {
  const missing = missingParts(executable, commands);
  if (missing.length > 0 && isRoot && hasCommand('apt-get')) {
    console.error(`Installing Xvfb and GTK, since this machine lacks ${missing.join(', ')}…`);
    run('sh', ['-c', INSTALL_COMMANDS['apt-get']], {
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  }
  requireSystemPackages(executable, commands);
}
