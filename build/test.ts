// `npm test`: build, then the unit tests, then the desktop tests in real Electron.
import { isCi } from './launch/decisions.js';
import { runDesktopTests } from './launch/desktop-tests.js';
import { npmScript } from './process.js';

if (npmScript('build') !== 0) process.exit(1);

const unit = npmScript('test:unit') === 0 ? 'passed' : 'failed';
const desktop = await runDesktopTests([]);
const forbiddenSkip = desktop === 'skipped' && isCi(process.env);

console.log(
  `\nUnit tests ${unit}. Desktop tests ${desktop}${forbiddenSkip ? ', which in CI is a failure' : ''}.`,
);
process.exitCode = unit === 'failed' || desktop === 'failed' || forbiddenSkip ? 1 : 0;
