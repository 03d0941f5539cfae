// `npm run bench`: our schemes against compiled solvers. docs/benchmarks.md has the method.
// It starts with `--import tsx/esm`: threads inherit plain `tsx`'s CommonJS hook, which rewrites the built engine
// into slower code than users run.
import { availableParallelism, cpus } from 'node:os';
import { Argument, Command, Option } from 'commander';
import { CASES } from './cases.js';
import { OWN_SOLVERS, scheduler } from './engine.js';
import { microSolves } from './micro-solves.js';
import { missingSamples, networks } from './networks.js';
import { paper } from './paper.js';
import { findPeers, missingCompiler } from './peers.js';
import { markdownOf, readBlock, tidy, writeBlock, writeReport, type Report } from './report.js';
import { SCALED_SCHEMES, scaling } from './scaling.js';
import { splits } from './splits.js';
import { threads } from './threads.js';
import { scan, sweep } from './whole-command.js';
import { summary, workPrecision, type CaseReport } from './work-precision.js';

const SOLVERS = [...OWN_SOLVERS, ...findPeers()];
const CASE_NAMES = CASES.map(({ name }) => name);
const PARTS = [
  ...CASE_NAMES,
  'networks',
  'splits',
  'micro-solves',
  'paper',
  'scaling',
  'threads',
  'sweep',
  'scan',
];
const SOLVER_NAMES = [...new Set([...SOLVERS.map(({ name }) => name), ...SCALED_SCHEMES, 'C'])];

const command = new Command('npm run bench --')
  .addArgument(new Argument('[parts...]', 'what to measure; by default, all').choices([...PARTS, 'cases']))
  .addOption(new Option('--only <solvers...>', 'leave out the other solvers').choices(SOLVER_NAMES))
  .addOption(new Option('--write', 'update docs/benchmarks.md and its charts').conflicts('only'))
  .parse();
const options = command.opts<{ only?: string[]; write?: boolean }>();
const parts = command.args.length
  ? command.args.flatMap((part) => (part === 'cases' ? CASE_NAMES : part))
  : PARTS;

const isChosen = (name: string) => options.only?.includes(name) ?? true;
function isAvailable(name: string, missing?: string): boolean {
  if (isChosen(name) && missing) console.log(`${name} is not installed, and is skipped (${missing}).\n`);
  return isChosen(name) && !missing;
}

async function bench(): Promise<void> {
  const reports: Report[] = [];
  async function show<Shown extends Report>(report: Shown): Promise<Shown> {
    reports.push(report);
    console.log(await tidy(markdownOf(report)));
    if (options.write) await writeReport(report);
    return report;
  }

  const solvers = SOLVERS.filter(({ name, missing }) => isAvailable(name, missing));
  const cases: CaseReport[] = [];
  for (const problem of CASES.filter(({ name }) => parts.includes(name)))
    cases.push(await show(await workPrecision(problem, solvers)));
  if (parts.includes('networks')) {
    const absent = missingSamples();
    if (absent) console.log(`networks is skipped, since ${absent} is absent.\n`);
    else if (solvers.some(({ name }) => name === 'CVODE')) await show(await networks());
    else console.log('networks is skipped, since it needs CVODE.\n');
  }
  if (parts.includes('splits') && isAvailable('BioModels', missingSamples())) await show(splits());
  if (parts.includes('micro-solves')) await show(await microSolves());
  if (parts.includes('paper')) await show(await paper(isAvailable('C', missingCompiler())));
  if (parts.includes('scaling')) await show(await scaling(SCALED_SCHEMES.filter(isChosen)));
  if (parts.includes('threads')) await show(await threads());
  if (parts.includes('sweep')) await show(sweep());
  if (parts.includes('scan')) await show(scan());

  if (cases.length > 0 && !options.only) {
    const machine = `Measured on ${cpus()[0].model.trim()}, ${availableParallelism()} cores, with Node ${process.versions.node}.`;
    const overview = `${summary(cases, options.write ? readBlock('summary') : '')}\n\n${machine}`;
    console.log(await tidy(overview));
    if (options.write) await writeBlock('summary', overview);
  }
  const checks = reports.flatMap((report) => report.checks);
  console.log(`${checks.filter(({ isMet }) => isMet).length} of ${checks.length} targets met.`);
}

await bench().finally(() => scheduler.close());
