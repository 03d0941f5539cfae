import { Option, type Command } from 'commander';
import { inFormat } from '../../src-worker/export/model/formats.js';
import { MODEL_FORMATS, type ModelFormat } from '../../src-worker/reduce/written/types.js';
import { Scheduler } from '../runs/scheduler.js';
import { problemFromOptions } from './experiment-from-options.js';
import { loadModel } from './model-source.js';
import { addProblemOptions, type ProblemOptions } from './run-options.js';

interface Options extends ProblemOptions {
  order: string;
  to: ModelFormat;
  json?: boolean;
}

export function addReduceCommand(program: Command, workerFile: string): void {
  const command = program
    .command('reduce')
    .description('print a model without its fast variables, with its measured error')
    .argument('<model>', 'a model file (.mgt, .ode, SBML or .omex), or the name of a bundled model')
    .addHelpText('after', '\nExample:\n  mgt-hmm reduce enzyme --order 1 --to sbml > enzyme.xml')
    .action((argument: string, options: Options) => reduce(argument, options, workerFile));
  addProblemOptions(command)
    .optionsGroup('Output:')
    .addOption(new Option('--order <order>', 'the order in ε').choices(['0', '1']).default('0', '0'))
    .addOption(new Option('--to <format>', 'the format').choices(MODEL_FORMATS).default('mgt'))
    .option('--json', 'print one JSON object that holds the text');
}

async function reduce(argument: string, options: Options, workerFile: string): Promise<void> {
  const problem = problemFromOptions(await loadModel(argument), options);
  const scheduler = new Scheduler({ workerFile });
  const reduction = await scheduler.reduce(problem, Number(options.order)).finally(() => scheduler.close());
  const reduced = inFormat(reduction, options.to);
  for (const note of reduced.notes) console.error(`note: ${note}`);
  console.log(options.json ? JSON.stringify(reduced, null, 2) : reduced.text.trimEnd());
}
