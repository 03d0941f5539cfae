/** The flags of `mgt-hmm run`. Values that may use the model's parameters stay text until it is loaded. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { checkTarget } from '../../src-worker/analysis/at-target.js';
import { ERROR_MEASURES, NEW_RANKING, type ErrorMeasure } from '../../src-worker/analysis/error-measure.js';
import { MAX_REPEATED_RUNS, readNumbers, splitList, type Sweep } from '../../src-worker/analysis/sweep.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { MEASURE_KINDS } from '../../src-worker/language/measure.js';
import { DEFAULT_SCHEME, schemePattern, SCHEMES } from '../../src-worker/run/schemes.js';
import { flagOf, SETTING_NAMES, SETTINGS } from '../../src-worker/run/settings.js';
import type { ChoiceSettings } from '../../src-worker/analysis/choices.js';
import type { SettingName } from '../../src-worker/base/types.js';
import { PROJECT_LIMITS } from '../projects/format.js';
import type { Shard } from '../projects/types.js';
import { mayHaveLostCommas, withCommas } from './powershell-lists.js';

export interface ProblemOptions {
  set?: string[];
  fast?: string[];
  tEnd?: string;
}

export interface RunOptions extends ProblemOptions, ChoiceSettings {
  sweep?: Sweep[];
  scheme?: string[];
  measure?: string[];
  reference: boolean;
  repeat?: number;
  rankBy?: ErrorMeasure;
  target?: number;
  threads?: number;
  samples?: number;
  store?: string[];
  logTime?: boolean;
  times?: number[];
  data?: string;
  column?: [heading: string, target: string][];
  json?: boolean;
  csv?: string;
  csvRows?: 'samples' | 'runs';
  report?: string;
  save?: string;
  shard?: Shard;
}

export function addProblemOptions(command: Command): Command {
  return command
    .optionsGroup('Problem:')
    .option(
      '--set <name=value,...>',
      'replace parameters of the model, or initial values such as x(0)',
      appendList,
    )
    .option(
      '--fast <names>',
      "the fast variables or reactions, in place of the model's own choice",
      appendList,
    )
    .option('--t-end <expr>', 'the end time, such as 100 or 1/eps');
}

export function addRunOptions(command: Command): Command {
  addProblemOptions(command)
    .option(
      '--sweep <name=values>',
      'vary a parameter, an initial value or a setting over a,b,c or from..to:count[:log]',
      appendSweep,
    )
    .optionsGroup('Schemes (every setting has a default, and goes to the schemes that use it):')
    .option(
      '--scheme <list>',
      `the schemes to compare, from those below (default: ${DEFAULT_SCHEME})`,
      appendList,
    );
  for (const name of SETTING_NAMES) command.addOption(settingOption(name));
  return command
    .optionsGroup('Measuring:')
    .option(
      '--measure <name=measure>',
      `take a number from each run, such as peak=max(v): ${MEASURE_KINDS.join(', ')}`,
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option(
      '--data <file>',
      'hold each run against a table of observations, for residuals and the measure rms',
    )
    .option(
      '--column <heading=name>',
      'assign a column of that table to a variable, to t, or to nothing',
      appendColumn,
    )
    .option('--no-reference', 'skip the reference solution, and so the errors')
    .addOption(
      new Option(
        '--rank-by <error>',
        `the error that the verdict and the charts use: the largest on the way, or that at the end (default: ${NEW_RANKING})`,
      ).choices(Object.keys(ERROR_MEASURES)),
    )
    .option(
      '--target <error>',
      "vary each scheme's tolerance or step, and compare the costs at this error",
      target,
    )
    .option(
      '--repeat <N>',
      `report the best time of at least N solves (without it, over ${MAX_REPEATED_RUNS} runs are timed once each)`,
      count,
    )
    .addOption(threadsOption())
    .optionsGroup('Output:')
    .option('--samples <N>', 'output points, both ends included; 0 keeps no curves', (text) =>
      wholeNumber(text, 0),
    )
    .option(
      '--times <list>',
      'output at just these times: a,b,c or from..to:count[:log]',
      (text, earlier: number[] = []) => [...earlier, ...asArgument(() => readNumbers(withCommas(text)))],
    )
    .option('--store <names>', 'the variables or families whose samples are kept (default: all)', appendList)
    .option('--log-time', 'space the output points evenly on a logarithmic axis')
    .option('--json', 'print one JSON object in place of the table')
    .option('--csv <file>', 'write the trajectories to a file, or the measures of a sweep')
    .addOption(new Option('--csv-rows <kind>', 'what a row of that file is').choices(['samples', 'runs']))
    .option('--report <file>', 'write the verdict, tables and charts as one HTML page')
    .option('--save <project>', 'keep the experiment and its results in a project, new or existing')
    .option('--shard <I/N>', 'compute the Ith of N shares into a file of its own, for merge to join', shard)
    .helpOption('-h, --help', 'show this help')
    .addHelpText('after', schemesHelp());
}

function schemesHelp(): string {
  const width = Math.max(...SCHEMES.map((row) => schemePattern(row).length));
  const lines = SCHEMES.map((row) => `  ${schemePattern(row).padEnd(width)}  ${row.help}`);
  return ['', 'The schemes (+L may be left out):', ...lines].join('\n');
}

function settingOption(name: SettingName): Option {
  const { argument, help, choices, isPerLevel, isWhole } = SETTINGS[name];
  const option = new Option(`${flagOf(name)} <${argument}>`, help[0].toLowerCase() + help.slice(1, -1));
  if (choices) return option.choices(choices);
  if (isPerLevel) return option.argParser(perLevel);
  return isWhole ? option.argParser(count) : option;
}

export function threadsOption(): Option {
  return new Option('--threads <N>', 'the size of the pool (default: one for each core)').argParser(count);
}

function appendList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...readList(text)];
}

function readList(text: string): string[] {
  return asArgument(() => splitList(withCommas(text)));
}

export function target(text: string): number {
  return asArgument(() => checkTarget(Number(text)));
}

function asArgument<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
  }
}

export function appendSweep(text: string, earlier: Sweep[] = []): Sweep[] {
  const [, name, values] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write name=values, as in eps=0.04,0.02 or dt=0.01..0.1:5:log.');
  if (mayHaveLostCommas(values))
    process.stderr.write(
      'warning: A sweep such as "1 -1" is read as one difference. In PowerShell, put a list in quotes.\n',
    );
  return [...earlier, { name, values: withCommas(values) }];
}

function appendColumn(text: string, earlier: RunOptions['column'] = []): RunOptions['column'] {
  const [, heading, target] = /^(.+)=([^=]*)$/.exec(text) ?? [];
  if (!heading) throw new InvalidArgumentError('Write heading=name, as in "Plasma conc=c".');
  return [...earlier, [heading.trim(), target.trim()]];
}

function perLevel(text: string): number | number[] {
  const values = readList(text).map((item) => wholeNumber(item, 0));
  return values.length === 1 ? values[0] : values;
}

function shard(text: string): Shard {
  const [index = 0, count = 0] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= PROJECT_LIMITS.shards) return { index, count };
  throw new InvalidArgumentError(
    `Write I/N, as in 2/8, with I from 1 to N and N at most ${PROJECT_LIMITS.shards}.`,
  );
}

function count(text: string): number {
  return wholeNumber(text, 1);
}

function wholeNumber(text: string, least: number): number {
  const value = Number(text);
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new InvalidArgumentError(`It must be a whole number${least > 0 ? ` of at least ${least}` : ''}.`);
}
