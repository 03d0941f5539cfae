/** Experiments as one HTML page that runs no script and fetches nothing. */
import { describeTarget, TARGET_RULE, targetRows } from '../analysis/at-target.js';
import type { ClaimSet } from '../analysis/claim-types.js';
import { judgeClaims } from '../analysis/claims.js';
import { pilotNote } from '../analysis/cost.js';
import { availableMeasure, ERROR_MEASURES, rankingOf, type ErrorMeasure } from '../analysis/error-measure.js';
import type { MeasuredRun } from '../analysis/measured-run.js';
import { FIT_RULE, fitOrders } from '../analysis/orders.js';
import { remarkOn } from '../analysis/remarks.js';
import { isScan, MAX_SCAN_ROWS } from '../analysis/scan.js';
import { axisLabel } from '../analysis/setting-names.js';
import { parseSweeps, withPoint, type SweepAxis } from '../analysis/sweep.js';
import { verdictOf } from '../analysis/verdict.js';
import { formatDiagnostic } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import type { Diagnostic } from '../base/types.js';
import { caveatOf } from '../figures/footnotes.js';
import { sweepFigure } from '../figures/error-over-sweep.js';
import type { Figure } from '../figures/figure.js';
import { parseModel } from '../language/model.js';
import { plotSvg } from './figure-svg.js';
import { tableHtml, tag, type Html } from './html.js';
import { scanFigures, solutionFigures } from './report-figures.js';
import { REPORT_STYLE } from './report-style.js';
import {
  claimTable,
  comparisonTable,
  describeValues,
  measureTable,
  orderTable,
  settingsTable,
  targetTable,
} from './tables.js';
import type { ReportSection } from './types.js';

const CHART_HEIGHT = 280;
const MAX_NAMES = 4;
/** More curves than this cannot be told apart, and the table has them all. */
const MAX_CURVES = 24;
const PRODUCT = 'MGT-HMM Studio';
const tableCaption = (rankBy: ErrorMeasure): string =>
  [
    ...Object.values(ERROR_MEASURES).map(({ title, meaning }) => `${title}: ${meaning}`),
    `The verdict and the charts use the ${ERROR_MEASURES[rankBy].title.toLowerCase()}.`,
    '“<” marks an error under the reference’s own. The time covers the whole solve, without compiling or the reference.',
  ].join(' ');

type NamedClaims = ClaimSet & { name: string };

/** An experiment that names one of `studies` is held against its claims. */
export function reportHtml(sections: ReportSection[], studies: NamedClaims[] = []): string {
  const articles = sections.map((section) =>
    article(
      section,
      studies.find(({ name }) => name === section.experiment.study),
    ),
  );
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    tag('title', sections.length === 1 ? sections[0].title : `${PRODUCT} report`).markup,
    `<style>${REPORT_STYLE}</style>`,
    tag('main', articles).markup,
    '</html>\n',
  ].join('\n');
}

function article(section: ReportSection, study?: ClaimSet): Html {
  const { title, notes, experiment, records } = section;
  const axes = parseSweeps(experiment.sweeps ?? [], parseModel(experiment.model).parameters.keys());
  const rankBy = rankingOf(experiment);
  const measure = availableMeasure(records, rankBy);
  const started = records.filter(({ result }) => result.tEnd > result.tStart);
  const atTarget = targetRows(records, rankBy);
  const engines = [...new Set(records.map(({ result }) => result.engine))].join(', ');
  const hasRows = records.length > 0 && !(isScan(experiment) && records.length > MAX_SCAN_ROWS);
  return tag(
    'article',
    tag('h1', title),
    tag('p.verdict', verdictOf(records, 'seconds', rankBy) || 'No run has finished.'),
    notes.trim() && tag('p.notes', notes),
    scanFigures(section, axes).map(chart),
    titled('Measures', measures(section, hasRows)),
    hasRows && [
      tableHtml(comparisonTable(records)),
      tag('p.caption', tableCaption(measure), ' ', pilotNote(records.map(({ result }) => result))),
    ],
    atTarget.length > 0 &&
      titled(`Cost at ${describeTarget(atTarget[0])}`, [
        tableHtml(targetTable(atTarget)),
        tag('p.caption', TARGET_RULE),
      ]),
    titled('Warnings', diagnostics(section, ['failure', 'warning'])),
    titled('Remarks', diagnostics(section, ['remark'])),
    study && titled('The paper’s claims', [tableHtml(claimTable(judgeClaims(study, records)))]),
    !isScan(experiment) && axes.map((axis) => orders(records, axis, measure)),
    solutionFigures(section).map(chart),
    started.length > 0 && titled('Set-up', setUp(started)),
    titled('Model', [tag('pre', experiment.model.trim())]),
    engines && tag('footer', `Computed by ${PRODUCT}, engine version ${engines}.`),
  );
}

function titled(title: string, content: Html[]): Html[] {
  return content.length > 0 ? [tag('h2', title), ...content] : [];
}

function chart(figure: Figure): Html[] {
  if (figure.curves.length === 0 && !figure.field) return [];
  const caveat = caveatOf(figure);
  const picture = { markup: plotSvg(figure, CHART_HEIGHT) };
  return [tag('figure', tag('h2', figure.title), picture, caveat && tag('p.caption', caveat))];
}

function measures({ experiment, records }: ReportSection, hasRows: boolean): Html[] {
  const definitions = Object.entries(experiment.measures ?? {}).map((named) => named.join(' = '));
  if (experiment.data)
    definitions.unshift(`rms = the root mean square of the residuals from ${experiment.data.name}`);
  if (definitions.length === 0) return [];
  return [...(hasRows ? [tableHtml(measureTable(records))] : []), tag('p.caption', definitions.join('; '))];
}

function orders(records: MeasuredRun[], axis: SweepAxis, measure: ErrorMeasure): Html[] {
  const fits = fitOrders(records, axis, measure).filter(({ points }) => points.length > 1);
  if (fits.length === 0) return [];
  const conditions = [...new Set(fits.flatMap(({ predicted }) => predicted?.condition ?? []))];
  return titled(`Order in ${axisLabel(axis)}`, [
    tableHtml(orderTable(fits, records)),
    tag('p.caption', [FIT_RULE, ...conditions].join(' ')),
    ...(fits.length <= MAX_CURVES ? chart(sweepFigure(fits, axisLabel(axis), measure)) : []),
  ]);
}

/** Failures first, and what several runs have to say is said once. */
function diagnostics({ records, references }: ReportSection, kinds: string[]): Html[] {
  const sources = [
    ...records.map(({ label, point, result }) => ({ name: withPoint(label, point), result })),
    ...references.map(({ result }) => ({ name: 'Reference', result })),
  ];
  const said = (
    name: string,
    kind: string,
    all: Diagnostic[],
  ): { name: string; kind: string; text: string }[] =>
    all.map((diagnostic) => ({ name, kind, text: formatDiagnostic(diagnostic) }));
  const notes = [
    ...sources.flatMap(({ name, result }) => said(name, 'failure', result.failure ? [result.failure] : [])),
    ...sources.flatMap(({ name, result }) => said(name, 'warning', result.warnings)),
    ...sources.flatMap(({ name, result }) =>
      [remarkOn(result) ?? []].flat().map((text) => ({ name, kind: 'remark', text })),
    ),
  ].filter(({ kind }) => kinds.includes(kind));
  return groupBy(notes, ({ kind, text }) => [kind, text]).map((alike) => {
    const [{ kind, text }] = alike;
    const names = [...new Set(alike.map(({ name }) => name))];
    const rest = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '';
    const who = names.slice(0, MAX_NAMES).join(' · ') + rest;
    return tag(
      `p.${kind}`,
      tag('b', who, kind === 'failure' ? ' failed.' : kind === 'warning' ? ':' : ''),
      ' ',
      text,
    );
  });
}

function setUp(runs: MeasuredRun[]): Html[] {
  const results = runs.map(({ result }) => result);
  const { fast } = runs[0].spec.problem;
  const initial = runs.map(({ spec }) =>
    Object.fromEntries(
      Object.entries(spec.problem.initial ?? {}).map(([name, value]) => [`${name}(0)`, value]),
    ),
  );
  const facts = {
    Parameters: describeValues(results.map(({ parameters }) => parameters)),
    'Initial values': describeValues(initial),
    Time: describeValues(results.map(({ tStart, tEnd }) => ({ start: tStart, end: tEnd }))),
    'Fast variables': fast?.join(', '),
  };
  const lines = Object.entries(facts).flatMap(([name, text]) =>
    text ? [tag('p', tag('b', name), ' ', text)] : [],
  );
  return [...lines, tableHtml(settingsTable(runs))];
}
