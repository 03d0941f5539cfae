import type { Command } from 'commander';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';
import { checkOutputFile, writeOutputFile } from '../files/output-file.js';
import { trajectoriesCsv } from '../runs/csv.js';
import { EXAMPLES } from '../runs/examples.js';
import { planExperiment } from '../runs/plan.js';
import { alignColumns } from './align-columns.js';
import { compute, exitCodeOf } from './compute.js';
import { experimentFromOptions, unusedFlags } from './experiment-from-options.js';
import { describeOutcome, jsonText } from './json-output.js';
import { loadModel } from './model-source.js';
import { addRunOptions, type RunOptions } from './run-options.js';
import { tableOutput } from './table-output.js';

const exampleRows = EXAMPLES.map(({ name, title }) => [`  ${name}`, title]);

const HELP = `
Examples:
  mgt-hmm run chua
  mgt-hmm run chua --scheme hmm0,hmm0+1,hmm1,radau --set eps=0.01
  mgt-hmm run enzyme --scheme hmm0,hmm0+1 --sweep eps=0.04,0.02,0.01
  mgt-hmm run my.mgt --scheme hmm1+1 --t-end 1/eps --json --csv my.csv

Bundled models:
${alignColumns(exampleRows, () => 'left').join('\n')}

hmmK has an error of order K+1 in ε. hmmK+L adds L coarse levels, to reach the
order of hmm(K+L) at nearly the cost of hmmK. rk4 and radau solve the full system.

The exit code is 0 when all ran, 1 when a run failed, 2 for bad input.`;

export function addRunCommand(program: Command, workerFile: string): void {
  const command = program
    .command('run')
    .description('solve a model with several schemes, and compare their cost and accuracy')
    .argument('<model>', 'a model file, or the name of a bundled model')
    .addHelpText('after', HELP)
    .action((argument: string, options: RunOptions) => run(argument, options, workerFile));
  addRunOptions(command);
}

async function run(argument: string, options: RunOptions, workerFile: string): Promise<void> {
  const source = await loadModel(argument);
  const axes = parseSweeps(options.sweep ?? [], source.model.parameters.keys());
  const experiment = experimentFromOptions(source, options, axes);
  const runs = planExperiment(experiment);
  if (options.csv !== undefined) await checkOutputFile(options.csv, source.path);
  for (const flag of unusedFlags(experiment, axes, runs)) {
    console.error(`warning: ${flag} has no effect on the chosen schemes.`);
  }

  const [outcome] = await compute([runs], workerFile, options.threads);
  process.stdout.write(
    options.json ? jsonText(describeOutcome(outcome, axes)) : tableOutput(source.title, outcome, axes),
  );
  if (options.csv !== undefined) await writeOutputFile(options.csv, trajectoriesCsv(outcome.records));
  process.exitCode = exitCodeOf([outcome]);
}
