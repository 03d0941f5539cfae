// `npm run test:desktop -- [Playwright's arguments]`: build, then the desktop tests alone.
import { runDesktopTests } from './launch/desktop-tests.js';
import { npmScript } from './process.js';

const passed = npmScript('build') === 0 && (await runDesktopTests(process.argv.slice(2))) === 'passed';
process.exitCode = passed ? 0 : 1;
