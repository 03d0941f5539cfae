import { fileURLToPath } from 'node:url';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError } from '../../src-worker/base/input-error.js';
import { fileError } from '../files/file-error.js';
import { addCheckCommand } from './check-command.js';
import { escapeControlsInOutput } from './escape-controls.js';
import { EXIT_CODE } from './exit.js';
import { addImportCommand } from './import-command.js';
import { addMergeCommand } from './merge-command.js';
import { addPaperCommand } from './paper-command.js';
import { addReduceCommand } from './reduce-command.js';
import { addRunCommand } from './run-command.js';

const workerFile = fileURLToPath(new URL(/* @vite-ignore */ './worker.js', import.meta.url));

const program = new Command('mgt-hmm')
  .description('Long simulations of fast-slow ODE systems, with schemes compared on cost and accuracy.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
  .addHelpText('after', '\nTo begin:\n  mgt-hmm run chua\n  mgt-hmm run --help')
  .exitOverride();
addRunCommand(program, workerFile);
addMergeCommand(program);
addCheckCommand(program, workerFile);
addReduceCommand(program, workerFile);
addImportCommand(program);
addPaperCommand(program, workerFile);

escapeControlsInOutput();

let hasLostOutput = false;
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early, which is no fault.
  if (error.code === 'EPIPE' || hasLostOutput) return;
  hasLostOutput = true;
  console.error(`error: ${fileError('write', 'the standard output', error).message}`);
  process.once('exit', () => (process.exitCode = EXIT_CODE.badInput));
});

// The exit code is set and the process left to end: process.exit would cut off output that a pipe has not taken.
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT_CODE.ok : EXIT_CODE.badInput;
  } else if (error instanceof InputError) {
    console.error(`error: ${error.message}`);
    process.exitCode = EXIT_CODE.badInput;
  } else {
    throw error;
  }
}
