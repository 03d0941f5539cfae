// `npm run test:desktop -- [--no-build] [Playwright's arguments]`: build, then the desktop tests alone.
import { runDesktopTests } from './launch/desktop-tests.js';
import { npmScript } from './process.js';

const args = process.argv.slice(2);
const isBuilt = args.includes('--no-build') || npmScript('build') === 0;
const passed = isBuilt && (await runDesktopTests(args.filter((arg) => arg !== '--no-build'))) === 'passed';
process.exitCode = passed ? 0 : 1;
