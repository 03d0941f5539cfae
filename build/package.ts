// `npm run package`: the app and its installers for this system, in `dist`.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { debianPackage } from './packaging/debian.js';
import { packageApp } from './packaging/package-app.js';
import { projectRoot } from './paths.js';
import { hasCommand, npmScript } from './process.js';
import { findRuntime } from './runtime/find.js';
import { DesktopUnavailable } from './runtime/unavailable.js';

const output = join(projectRoot, 'dist');
const { values: flags } = parseArgs({
  options: { dir: { type: 'boolean' }, 'registry-electron': { type: 'boolean' } },
});

try {
  const runtime = await findRuntime({ allowCopy: flags['registry-electron'] ?? false });
  if (npmScript('build') !== 0) process.exit(1);
  console.log(`Packaging with the ${runtime.description}.`);
  // electron-builder's tools for installers come from the same host as Electron.
  const installers = !flags.dir && runtime.isOfficial;
  const folder = await packageApp(runtime, { installers, output });
  if (!flags.dir && process.platform === 'linux' && hasCommand('dpkg-deb'))
    console.log(`\nThe Debian package is ${debianPackage(folder, output)}.`);
  if (!runtime.isOfficial)
    console.log('\nThis holds a third party’s copy of Electron. Try it, but do not hand it on.');
  console.log(`\nThe app is in ${folder}${installers ? `, and its installers are in ${output}` : ''}.`);
} catch (error) {
  if (!(error instanceof DesktopUnavailable)) throw error;
  console.error(`\nThe app cannot be packaged. ${error.message}\n`);
  process.exitCode = 1;
}
