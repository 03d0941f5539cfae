/** Every solver on one case: the table, the targets and the chart. */
import { formatNumber, formatSeconds, NO_VALUE } from '../../src-worker/base/format.js';
import type { Curve, Figure } from '../../src-worker/figures/figure.js';
import { REFERENCE_LOOK } from '../../src-worker/figures/look.js';
import type { Case, Target } from './cases.js';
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

function check(target: Target, standings: Standing[]): Check[] {
  const auto = named(standings, 'auto');
  if (!auto) return [];
  if ('seconds' in target) {
    const measured = formatSeconds(secondsOf(auto));
    const isMet = secondsOf(auto) < target.seconds;
    return [{ target: `Time of auto, under ${1000 * target.seconds} ms`, measured, isMet }];
  }
  const peer = target.peer ? named(standings, target.peer) : fastestPeer(standings);
  if (!peer?.best) return [];
  const ratio = overAuto(standings, peer);
  const who = target.peer ?? `The fastest peer, ${peer.label},`;
  const text = `${who} over auto, at least ${target.speedUp}`;
  return [{ target: text, measured: formatRatio(ratio), isMet: ratio >= target.speedUp }];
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

export function summary(reports: CaseReport[]): string {
  const rows = reports.map(({ title, standings, firstAnswer }) => {
    const peer = fastestPeer(standings);
    const ratios = [peer, named(standings, 'CVODE')].map((other) => formatRatio(overAuto(standings, other)));
    return [
      title,
      formatSeconds(secondsOf(named(standings, 'auto'))),
      firstAnswer,
      peer?.label ?? NO_VALUE,
      ...ratios,
    ];
  });
  const lost = reports.filter(
    ({ standings }) => secondsOf(fastestPeer(standings)) < secondsOf(named(standings, 'auto')),
  );
  const verdict = lost.length
    ? `A peer is faster than auto on: ${lost.map(({ title }) => title).join('; ')}.`
    : 'No peer that ran is faster than auto on any of these cases.';
  return `${table([['Case', 'auto', 'Text to first answer', 'Fastest peer', 'Peer over auto', 'CVODE over auto'], ...rows])}\n\n${verdict}`;
}
