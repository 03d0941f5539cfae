// `npm run package`: the app and its installers for this system, in `dist`.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packageApp } from './packaging/package-app.js';
import { projectRoot } from './paths.js';
import { npmScript } from './process.js';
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
  // The installers' tools come from the same host as Electron, and a third party's runtime is not for handing on.
  const installers = !flags.dir && runtime.isOfficial;
  const folder = await packageApp(runtime, { installers, output });
  console.log(`\nThe app is in ${folder}${installers ? `, and its installers are in ${output}` : ''}.`);
} catch (error) {
  if (!(error instanceof DesktopUnavailable)) throw error;
  console.error(`\nThe app cannot be packaged. ${error.message}\n`);
  process.exitCode = 1;
}
