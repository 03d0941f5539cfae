/** Every solver on one case: the table, the targets and the chart. */
import { formatNumber, formatSeconds, NO_VALUE } from '../../src-worker/base/format.js';
import type { Curve, Figure } from '../../src-worker/figures/figure.js';
import { REFERENCE_LOOK } from '../../src-worker/figures/look.js';
import { CASES, type Case, type Target } from './cases.js';
import { GOAL, measure, secondsOf, type Standing } from './ladder.js';
import { formatRatio, table, type Check, type Report } from './report.js';
import type { Solver } from './solver.js';
import { firstAnswerSeconds } from './whole-command.js';

/** Points outside these errors would only squeeze the chart. */
const [MIN_ERROR, MAX_ERROR] = [1e-13, 1e-2];

/** Its standings go from fast to slow. */
export type CaseReport = Report & { standings: Standing[]; firstAnswer: string };

const named = (standings: Standing[], name: string) => standings.find(({ solver }) => solver.name === name);
const fastestPeer = (standings: Standing[]) => standings.find(({ solver, best }) => solver.isPeer && best);
const overAuto = (standings: Standing[], standing?: Standing) =>
  (standing?.best?.seconds ?? NaN) / (named(standings, 'auto')?.best?.seconds ?? NaN);

/** A target whose scheme or rivals have not run is left out. */
function check(target: Target, standings: Standing[]): Check[] {
  const { scheme } = target;
  const own = named(standings, scheme);
  if (!own) return [];
  if ('seconds' in target) {
    const measured = formatSeconds(secondsOf(own));
    const isMet = secondsOf(own) < target.seconds;
    return [{ target: `Time of ${scheme}, under ${1000 * target.seconds} ms`, measured, isMet }];
  }
  const { rivals, speedUp } = target;
  const ran = standings.filter(({ solver }) => rivals?.includes(solver.name) ?? solver.isPeer);
  const [rival] = ran;
  if (!rival?.best) return [];
  const ratio = secondsOf(rival) / secondsOf(own);
  const field = rivals
    ? `of ${ran
        .map(({ solver }) => solver.name)
        .sort()
        .join(', ')}`
    : 'peer';
  const who = rivals && ran.length === 1 ? rival.label : `${rival.label}, the fastest ${field},`;
  const text = `${who} over ${scheme}, at least ${formatRatio(speedUp)}`;
  return [{ target: text, measured: own.best ? formatRatio(ratio) : own.reason, isMet: ratio >= speedUp }];
}

function figureOf(title: string, standings: Standing[]): Figure {
  const curves = standings
    .map(({ label, solver, points }): Curve => {
      const shown = points.filter(({ error }) => error >= MIN_ERROR && error <= MAX_ERROR);
      const line = { x: shown.map(({ seconds }) => 1000 * seconds), y: shown.map(({ error }) => error) };
      return { name: label, look: solver.look, ...line, trend: line };
    })
    .filter(({ x }) => x.length > 0);
  const times = curves.flatMap(({ x }) => Array.from(x));
  const goal = { x: [Math.min(...times), Math.max(...times)], y: [GOAL, GOAL] };
  return {
    title,
    x: { name: 'Time (ms)', scale: 'log', snug: 'at round numbers' },
    y: { name: 'Error at the end time', scale: 'log' },
    curves: [...curves, { name: `Error of ${formatNumber(GOAL)}`, look: REFERENCE_LOOK, ...goal }],
  };
}

export async function workPrecision(problem: Case, solvers: Solver[]): Promise<CaseReport> {
  const standings: Standing[] = [];
  for (const solver of solvers) standings.push(await measure(solver, problem));
  standings.sort((a, b) => secondsOf(a) - secondsOf(b) || 0);
  const rows = standings.map((standing) => {
    const { label, best, reason } = standing;
    if (!best) return [label, reason, NO_VALUE, NO_VALUE, NO_VALUE];
    const accuracy = [best.error, best.tolerance].map((value) => value.toExponential(1));
    return [label, formatSeconds(best.seconds), ...accuracy, formatRatio(overAuto(standings, standing))];
  });
  const tolerance = named(standings, 'auto')?.best?.tolerance;
  const firstAnswer = tolerance ? formatSeconds(await firstAnswerSeconds(problem, tolerance)) : NO_VALUE;
  return {
    name: problem.name,
    title: problem.title,
    rows: [['Solver', 'Time', 'Error', 'Tolerance', 'Over auto'], ...rows],
    checks: problem.targets.flatMap((target) => check(target, standings)),
    figure: figureOf(problem.title, standings),
    standings,
    firstAnswer,
    note: tolerance ? `Text to first answer with auto, compilation included: ${firstAnswer}.` : undefined,
  };
}

const SUMMARY_HEADING = [
  'Case',
  'auto',
  'mgt',
  'radau',
  'Text to first answer',
  'Fastest peer',
  'Peer over auto',
  'CVODE over auto',
];

function summaryRow({ title, standings, firstAnswer }: CaseReport): string[] {
  const peer = fastestPeer(standings);
  const times = ['auto', 'mgt', 'radau'].map((scheme) => formatSeconds(secondsOf(named(standings, scheme))));
  const ratios = [peer, named(standings, 'CVODE')].map((other) => formatRatio(overAuto(standings, other)));
  return [title, ...times, firstAnswer, peer?.label ?? NO_VALUE, ...ratios];
}

/** Cases that were not measured keep their rows of the `earlier` summary, so that the benchmark can run in parts. */
export function summary(reports: CaseReport[], earlier = ''): string {
  const kept = earlier.split('\n').map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  const known = [...reports.map(summaryRow), ...kept.filter((row) => row.length === SUMMARY_HEADING.length)];
  const rows = CASES.map(({ title }) => known.find((row) => row[0] === title)).filter(
    (row) => row !== undefined,
  );
  const lost = rows.filter((row) => Number(row[SUMMARY_HEADING.indexOf('Peer over auto')]) < 1);
  const verdict = lost.length
    ? `A peer is faster than auto on: ${lost.map(([title]) => title).join('; ')}.`
    : 'No peer that ran is faster than auto on any of these cases.';
  return `${table([SUMMARY_HEADING, ...rows])}\n\n${verdict}`;
}
