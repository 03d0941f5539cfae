import type { Command } from 'commander';
import { InputError } from '../../src-worker/base/input-error.js';
import { readProject } from '../projects/read-project.js';
import { EXAMPLES } from '../runs/examples.js';
import { alignColumns } from './run-table.js';
import { withCheckpoints } from './checkpoints.js';
import { compute, exitCodeOf } from './compute.js';
import { EXIT_CODE, catchingInterrupts } from './exit.js';
import { prepareSaving } from './project-saving.js';
import { addRunOptions, type RunOptions } from './run-options.js';
import { checkOutputs, printResults, writeExports } from './run-output.js';
import { prepareShare } from './shard-saving.js';
import { isProjectFile, workOnModel, workOnProject } from './work.js';

/** A project's experiments have their own set-up, so only these flags go with one. */
const PROJECT_OPTIONS = ['rankBy', 'threads', 'json', 'csv', 'csvRows', 'report', 'save', 'shard'];

const exampleRows = EXAMPLES.map(({ name, title }) => [`  ${name}`, title]);

const HELP = `
Examples:
  mgt-hmm run chua
  mgt-hmm run chua --scheme hmm0,hmm0+1,hmm1,radau --set eps=0.01
  mgt-hmm run chua --scheme auto,hmm0+2,radau --target 1e-6
  mgt-hmm run enzyme --scheme hmm0,hmm0+1 --sweep eps=0.04,0.02,0.01
  mgt-hmm run integrate-and-fire --sweep current=10..40:7 --measure 'rate=count(v >= threshold)'
  mgt-hmm run my.mgt --scheme hmm1+1 --t-end 1/eps --json --csv my.csv
  mgt-hmm run my.mgt --save study.mgtproj
  mgt-hmm run study.mgtproj
  mgt-hmm run study.mgtproj --shard 2/8

Bundled models:
${alignColumns(exampleRows, () => 'left').join('\n')}

hmmK has an error of order K+1 in ε. hmmK+L adds L coarse levels, to reach the
order of hmm(K+L) at nearly the cost of hmmK.

The exit code is 0 when all ran, 1 when a run failed, 2 for bad input.`;

export function addRunCommand(program: Command, workerFile: string): void {
  const command = program
    .command('run')
    .description('solve a model with several schemes, and compare their cost and accuracy')
    .argument(
      '<model>',
      'a model file (.mgt, .ode, SBML or .omex), the name of a bundled model, or a project',
    )
    .addHelpText('after', HELP)
    .action((argument: string, _, self: Command) => run(argument, self, workerFile));
  addRunOptions(command);
}

async function run(argument: string, command: Command, workerFile: string): Promise<void> {
  const options = command.opts<RunOptions>();
  const isProject = await isProjectFile(argument);
  if (isProject) refuseSetUpFlags(command);
  const whole = isProject
    ? workOnProject(argument, await readProject(argument))
    : await workOnModel(argument, options);
  await checkOutputs(whole, options);
  const shard = options.shard ?? whole.opened?.shard;
  const share = shard && (await prepareShare(whole, shard, argument, options.save));
  const work = share?.work ?? whole;
  const target = share?.saving ?? (await prepareSaving(work, options.save));
  const saving = target && withCheckpoints(target);
  for (const warning of [...work.warnings, ...(saving?.warnings ?? [])]) console.error(`warning: ${warning}`);
  for (const mistake of work.mistakes) console.error(`error: ${mistake}`);
  if (share) console.error(share.summary);

  const plans = work.experiments.map(({ runs }) => runs);
  // One output that fails must not cost another, and the save comes first since it is the dearest.
  const { outcomes, saved } = await catchingInterrupts(async () => {
    const outcomes = await compute(plans, workerFile, options.threads, saving?.store);
    return { outcomes, saved: await Promise.allSettled([saving?.save(outcomes)]) };
  });
  const finished = work.experiments.map((planned, index) => ({
    ...planned,
    ...outcomes[index],
    experiment: { ...planned.experiment, rankBy: options.rankBy ?? planned.experiment.rankBy },
  }));
  printResults(finished, { json: options.json, isProject });
  for (const written of [...saved, ...(await Promise.allSettled([writeExports(finished, options)]))]) {
    if (written.status === 'rejected') throw written.reason;
  }
  process.exitCode = work.mistakes.length > 0 ? EXIT_CODE.badInput : exitCodeOf(outcomes);
}

function refuseSetUpFlags(command: Command): void {
  const given = command.options.find((option) => {
    const name = option.attributeName();
    return command.getOptionValueSource(name) === 'cli' && !PROJECT_OPTIONS.includes(name);
  });
  if (!given) return;
  throw new InputError(
    `${given.long} does not go with a project, whose experiments have their own settings. To add an experiment, run its model with --save.`,
  );
}
