import type { Command } from 'commander';
import { formatDiagnostic, formatNumber } from '../../src-worker/base/format.js';
import { formatError } from '../../src-worker/analysis/error-measure.js';
import { parseParameterSweeps, type Sweep } from '../../src-worker/analysis/sweep.js';
import { describeMode } from '../../src-worker/reduce/describe-modes.js';
import { proposeScheme } from '../../src-worker/analysis/proposal.js';
import {
  WHOLE_SPAN,
  type ErrorMap,
  type Finding,
  type ModelCheck,
  type Split,
} from '../../src-worker/reduce/types.js';
import { Scheduler } from '../runs/scheduler.js';
import { alignColumns } from './run-table.js';
import { errorMapLines, orderNeeded } from './error-map-output.js';
import { EXIT_CODE } from './exit.js';
import { problemFromOptions } from './experiment-from-options.js';
import { loadModel } from './model-source.js';
import { addProblemOptions, appendSweep, target, type ProblemOptions } from './run-options.js';

const MARKS = { good: '✓', doubtful: '?', bad: '✗' };
const DEFAULT_TARGET = 0.01;
const PROPOSED_ORDERS = [1, 2, 3, 4];

/** About as long as a user waits without wondering whether the command hangs. */
const SLOW_NOTICE_MS = 10_000;
const SLOW_CHECK =
  'warning: The check is slow on a model this large or densely coupled. Check a smaller one with --set, or a shorter span with --t-end. Ctrl-C stops it.';

interface CheckOptions extends ProblemOptions {
  sweep?: Sweep[];
  target: number;
  json?: boolean;
}

export function addCheckCommand(program: Command, workerFile: string): void {
  const command = program
    .command('check')
    .description(
      'look for mistakes in a model, find its fast variables and reactions, and say whether it can be reduced',
    )
    .argument('<model>', 'a model file (.mgt, .ode, SBML or .omex), or the name of a bundled model')
    .action((argument: string, options: CheckOptions) => check(argument, options, workerFile));
  addProblemOptions(command)
    .optionsGroup('Where the reduction holds:')
    .option('--sweep <name=values>', 'measure its error over a parameter; twice for a map', appendSweep)
    .option('--target <error>', 'the max error that counts as holding', target, DEFAULT_TARGET)
    .optionsGroup('Output:')
    .option('--json', 'print one JSON object in place of the text');
}

async function check(argument: string, options: CheckOptions, workerFile: string): Promise<void> {
  const source = await loadModel(argument);
  const problem = problemFromOptions(source, options);
  const axes = parseParameterSweeps(options.sweep ?? [], source.model.parameters.keys());
  const scheduler = new Scheduler({ workerFile });
  const notice = setTimeout(() => console.error(SLOW_CHECK), SLOW_NOTICE_MS);
  try {
    const result = await scheduler.check(problem).finally(() => clearTimeout(notice));
    const fast = problem.fast ?? (result.assumptions ? undefined : result.proposal?.fast);
    const map = axes.length > 0 ? await scheduler.mapErrors({ ...problem, fast }, axes) : undefined;
    const lines = [textOf(source.title, result), ...(map ? errorMapLines(map, options.target) : [])];
    const summary = { ...summaryOf(result), sweep: map && sweepOf(map, options.target) };
    console.log(options.json ? JSON.stringify(summary, null, 2) : lines.join('\n'));
    process.exitCode = result.failure ? EXIT_CODE.runFailed : EXIT_CODE.ok;
  } finally {
    await scheduler.close();
  }
}

function sweepOf({ fast, axes, points }: ErrorMap, target: number): object {
  return {
    fast,
    target,
    points: points.map((point) => ({
      sweep: Object.fromEntries(axes.map(({ name }, axis) => [name, point.values[axis]])),
      maxErrors: point.maxErrors,
      order: orderNeeded(point, target) ?? null,
    })),
  };
}

const extreme = (values: Float64Array, pick: (...numbers: number[]) => number): number =>
  pick(...values.filter(Number.isFinite));
const rangeOf = (values: Float64Array): number[] => [extreme(values, Math.min), extreme(values, Math.max)];

/** The field names are public. */
function summaryOf({
  failure,
  findings,
  assumptions,
  modes,
  modeReactions,
  splits,
  proposal,
  orderErrors,
}: ModelCheck): object {
  return {
    status: failure ? 'failed' : 'ok',
    message: failure && formatDiagnostic(failure),
    beta: assumptions && extreme(assumptions.dissipation, Math.min),
    lambda0: assumptions && extreme(assumptions.lipschitz, Math.max),
    timeScales: assumptions && { fast: assumptions.scales.fast, slow: assumptions.scales.slow },
    modes: modes.map(rangeOf),
    modeReactions,
    splits,
    proposal,
    orderErrors,
    findings,
  };
}

function textOf(title: string, result: ModelCheck): string {
  const { tStart, tEnd, failure, findings, proposal } = result;
  const isWhole = findings.every(({ topic }) => topic !== WHOLE_SPAN);
  return [
    `${title}, t from ${formatNumber(tStart)} to ${formatNumber(tEnd)}`,
    '',
    failure
      ? `${MARKS.bad} ${formatDiagnostic(failure)}`
      : `${MARKS.good} The model reads${isWhole ? ' and solves' : ''}.`,
    ...findings.map(({ topic, verdict, text }) => `${MARKS[verdict]} ${topic}: ${text}`),
    ...(proposal ? ['', `To accept that, add --fast ${flagOf(proposal)}`] : []),
    ...splitLines(result),
    ...modeLines(result),
    ...guideLines(result),
  ].join('\n');
}

/** Quoted where a term holds characters that mean something to a shell. */
const flagOf = ({ fast }: Split): string =>
  /^[\p{L}\d_,]*$/u.test(fast.join()) ? fast.join() : `'${fast.join()}'`;

function splitLines({ splits }: ModelCheck): string[] {
  if (splits.length < 2) return [];
  const rows = splits.map(({ eliminated, separation, maxErrors }) => [
    `  ${eliminated}`,
    formatNumber(separation, 2),
    ...maxErrors.map((error) => formatError({ value: error, uncertainty: 0, belowReference: false })),
  ]);
  const table = alignColumns([['  eliminates', 'separation', 'order 0', 'order 1'], ...rows], () => 'right');
  return [
    '',
    'Every good split, with its max error:',
    ...table.map((line, row) => (row > 0 ? `${line}  --fast ${flagOf(splits[row - 1])}` : line)),
  ];
}

function modeLines({ modes, modeReactions }: ModelCheck): string[] {
  const rows = modes.map((scales, mode) => {
    const [least, most] = rangeOf(scales).map((value) => formatNumber(value, 2));
    return [`  ${least}`, ...(least === most ? ['', ''] : ['to', most]), describeMode(modeReactions[mode])];
  });
  return rows.length > 0
    ? [
        '',
        `Time scales along the trajectory${modeReactions.length > 0 ? ', and what makes the fast ones' : ''}:`,
        ...new Set(alignColumns(rows, (column) => (column < 3 ? 'right' : 'left'))),
      ]
    : [];
}

function guideLines({ assumptions, findings, tStart, tEnd }: ModelCheck): string[] {
  const isUnfit = ({ verdict, topic }: Finding): boolean => verdict === 'bad' || topic === WHOLE_SPAN;
  if (!assumptions || findings.some(isUnfit)) return [];
  const rows = PROPOSED_ORDERS.map((order) => {
    const { scheme, settings, costOverDirect } = proposeScheme(order, assumptions.scales, tEnd - tStart);
    const flags = Object.entries(settings).map(([name, value]) => `--${name} ${value}`);
    return [
      `  ${order}`,
      `--scheme ${scheme} ${flags.join(' ')}`,
      order > 1 ? `${formatNumber(costOverDirect, 2)} of the cost of hmm${order - 1}` : '',
    ];
  });
  return ['', "The paper's guide proposes, for each order in ε:", ...alignColumns(rows, () => 'left')];
}
