// `npm start`: the window, or where there can be none, a comparison in the terminal.
import { SHOWCASE } from '../src-worker/analysis/showcase.js';
import { hasDisplay } from './launch/decisions.js';
import { requireSystemPackages } from './launch/system-packages.js';
import { openWindow } from './launch/window.js';
import { cliPath } from './paths.js';
import { npmScript, run } from './process.js';
import { REGISTRY_FLAG } from './runtime/choose.js';
import { findRuntime } from './runtime/find.js';
import { DesktopUnavailable } from './runtime/unavailable.js';

const { parameters, tEnd, schemes, target } = SHOWCASE.setUp;
const COMPARISON = [
  ...['run', SHOWCASE.name, '--set', `eps=${parameters.eps}`, '--t-end', String(tEnd)],
  ...['--scheme', schemes.map(({ scheme }) => scheme).join(','), '--target', String(target)],
];

async function startDesktop(args: string[]): Promise<number> {
  if (!hasDisplay(process.platform, process.env)) {
    throw new DesktopUnavailable('There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set.');
  }
  const runtime = await findRuntime({ allowCopy: args.includes(REGISTRY_FLAG) });
  requireSystemPackages(runtime.executable);
  console.error(`Starting MGT-HMM Studio on the ${runtime.description}.`);
  const appArgs = args.filter((arg) => arg !== REGISTRY_FLAG);
  return npmScript('build') || openWindow(runtime.executable, appArgs);
}

try {
  process.exitCode = await startDesktop(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof DesktopUnavailable)) throw error;
  console.error(`\nThe window cannot open. ${error.message}\n`);
  console.error(`Running a comparison in the terminal instead:\n\n  npx mgt-hmm ${COMPARISON.join(' ')}\n`);
  process.exitCode = npmScript('build:cli') || run(process.execPath, [cliPath, ...COMPARISON]);
}
