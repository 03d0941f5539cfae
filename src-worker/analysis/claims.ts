/** Holds claims against runs. Only runs that are made as a claim says can bear on it. */
import { formatNumber } from '../base/format.js';
import { parseModel } from '../language/model.js';
import type { Model } from '../language/syntax.js';
import { schemeLabel } from '../run/schemes.js';
import { evaluateParameters, evaluateTimeSpan } from '../system/parameters.js';
import { resolveSettings, type SchemeChoice } from './choices.js';
import { measureQuantity } from './claim-quantities.js';
import type { StudyClaim, ClaimSet, Judgement } from './claim-types.js';
import type { MeasuredRun } from './measured-run.js';
import { parseSweeps, type SweepAxis } from './sweep.js';

/** A verdict on each claim, from whichever of the runs have ended. */
export function judgeClaims({ experiment, claims }: ClaimSet, runs: MeasuredRun[]): Judgement[] {
  const model = parseModel(experiment.model);
  const axes = parseSweeps(experiment.sweeps ?? [], model.parameters.keys());
  const finished = runs.filter(({ result }) => result.status === 'ok');
  const onProblem = finished.filter((run) => solvesProblem(run, experiment, model, axes));
  const runsOf = (choice: SchemeChoice): MeasuredRun[] => onProblem.filter((run) => isRunOf(run, choice));

  function whyUnmeasured({ of, quantity }: StudyClaim): string {
    if (finished.length > 0 && onProblem.length === 0) return 'the model, its parameters or its span differ';
    const missing = [of, ...('over' in quantity ? [quantity.over] : [])].find(
      (choice) => runsOf(choice).length === 0,
    );
    return missing
      ? `no finished run of ${schemeLabel(missing.scheme)} with the study's settings`
      : "too few errors above the reference's floor";
  }

  return claims.map((claim) => {
    const { text, quantity, atLeast = -Infinity, atMost = Infinity } = claim;
    const values = measureQuantity(
      quantity,
      runsOf(claim.of),
      'over' in quantity ? runsOf(quantity.over) : [],
    );
    const stated = { claim: text, expected: describeBounds(claim), values };
    if (values.length === 0) return { ...stated, measured: whyUnmeasured(claim), verdict: 'not measured' };
    const holds = values.every((value) => value >= atLeast && value <= atMost);
    return { ...stated, measured: describeValues(values), verdict: holds ? 'holds' : 'fails' };
  });
}

/** `5 of the paper’s 7 claims hold`. A claim that was not measured is never counted as one that fails. */
export function claimsHeadline(judgements: Judgement[]): string {
  const count = (wanted: Judgement['verdict']): number =>
    judgements.filter(({ verdict }) => verdict === wanted).length;
  const [all, held, open] = [judgements.length, count('holds'), count('not measured')];
  if (open === all) return `None of the paper’s ${all} claims was measured`;
  if (open === 0) return `${held} of the paper’s ${all} claims hold`;
  return `Of the paper’s ${all} claims, ${all - open} measured: ${held} ${held === 1 ? 'holds' : 'hold'}`;
}

/** Whether a run solves the claims' own problem, with each swept parameter within the range of its sweep. */
function solvesProblem(
  { spec, result }: MeasuredRun,
  problem: ClaimSet['experiment'],
  model: Model,
  axes: SweepAxis[],
): boolean {
  if (withoutComments(spec.problem.model) !== withoutComments(problem.model)) return false;
  if (String(spec.problem.fast) !== String(problem.fast)) return false;
  const swept = axes.filter(({ setting }) => !setting);
  const isInRange = ({ name, values }: SweepAxis): boolean =>
    values.some((value) => Number(value) <= result.parameters[name]) &&
    values.some((value) => Number(value) >= result.parameters[name]);
  if (!swept.every(isInRange)) return false;
  const point = Object.fromEntries(swept.map(({ name }) => [name, result.parameters[name]]));
  const parameters = evaluateParameters(model, { ...problem.parameters, ...point });
  return (
    [...parameters].every(([name, value]) => result.parameters[name] === value) &&
    result.tEnd === evaluateTimeSpan(model, parameters, problem.tEnd).end
  );
}

function withoutComments(text: string): string {
  return text.replace(/#.*|[ \t\r]/g, '').replace(/^\n+|\n+$|\n+(?=\n)/g, '');
}

function isRunOf({ result }: MeasuredRun, choice: SchemeChoice): boolean {
  if (result.scheme !== choice.scheme) return false;
  const used = new Map(Object.entries(result.settings));
  const wanted = resolveSettings(choice, new Map(Object.entries(result.parameters)));
  return Object.entries(wanted).every(([name, value]) => String(used.get(name)) === String(value));
}

function describeBounds({ atLeast, atMost }: StudyClaim): string {
  if (atLeast === undefined) return `≤ ${formatNumber(atMost ?? NaN, 3)}`;
  const least = formatNumber(atLeast, 3);
  return atMost === undefined ? `≥ ${least}` : `${least} to ${formatNumber(atMost, 3)}`;
}

function describeValues(values: number[]): string {
  const show = (value: number): string =>
    Math.abs(value) >= 0.1 ? value.toFixed(2) : formatNumber(value, 2);
  return [...new Set([Math.min(...values), Math.max(...values)].map(show))].join(' to ');
}
