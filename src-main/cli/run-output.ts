import { resolve } from 'node:path';
import { rankingOf } from '../../src-worker/analysis/error-measure.js';
import { isScan } from '../../src-worker/analysis/scan.js';
import { tableCsv, trajectoriesCsv } from '../../src-worker/export/csv.js';
import { sparseSamplesNote } from '../../src-worker/export/sparse-samples.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { checkOutputFile, writeOutputFile } from '../files/output-file.js';
import type { JobOutcome } from '../runs/types.js';
import { STUDIES } from '../studies/studies.js';
import { describeOutcome, describeTargets, jsonText } from './json-output.js';
import type { RunOptions } from './run-options.js';
import { tableOutput } from './table-output.js';
import type { PlannedExperiment, Work } from './work.js';

type FinishedExperiment = PlannedExperiment & JobOutcome;

export async function checkOutputs({ path }: Work, { csv, report, save, data }: RunOptions): Promise<void> {
  const outputs = [csv, report, save].flatMap((file) => (file === undefined ? [] : [resolve(file)]));
  const twice = outputs.find((file, index) => outputs.indexOf(file) !== index);
  if (twice) throw new InputError(`Cannot write two outputs to ${twice}. Give each its own file.`);
  for (const file of [csv, report]) {
    if (file !== undefined) for (const kept of [path, save, data]) await checkOutputFile(file, kept);
  }
}

export function printResults(
  finished: FinishedExperiment[],
  { json, isProject }: { json?: boolean; isProject: boolean },
): void {
  if (!json)
    return void process.stdout.write(
      finished.map((one) => tableOutput(one.title, one, one.axes, rankingOf(one.experiment))).join('\n\n'),
    );
  const described = finished.map((one) => ({
    ...describeOutcome(one, one.axes),
    targets: describeTargets(one.records, rankingOf(one.experiment)),
  }));
  const all = (list: keyof (typeof described)[number]): object[] =>
    described.flatMap((lists, index) =>
      lists[list].map((entry) => (isProject ? { experiment: finished[index].name, ...entry } : entry)),
    );
  const hasTarget = finished.some(({ experiment }) => experiment.target !== undefined);
  process.stdout.write(
    jsonText({
      runs: all('runs'),
      orders: all('orders'),
      costRatios: all('costRatios'),
      ...(hasTarget && { targets: all('targets') }),
    }),
  );
}

export async function writeExports(
  finished: FinishedExperiment[],
  { csv, csvRows, report }: RunOptions,
): Promise<void> {
  const records = finished.flatMap(({ name, records }) =>
    finished.length > 1 ? records.map((record) => ({ ...record, experiment: name })) : records,
  );
  const wantsRuns = ({ experiment }: FinishedExperiment): boolean =>
    (isScan(experiment) && !experiment.samples && !experiment.times) || experiment.samples === 0;
  if (csv !== undefined && (csvRows ? csvRows === 'runs' : finished.every(wantsRuns)))
    await writeOutputFile(csv, tableCsv(records));
  else if (csv !== undefined) {
    await writeOutputFile(csv, trajectoriesCsv(records));
    const note = sparseSamplesNote(records.flatMap(({ spec, result }) => (spec.problem.times ? [] : result)));
    if (note) console.error(`warning: ${note} Raise --samples for the CSV to show that.`);
  }
  if (report === undefined) return;
  // Only a report needs ECharts, which is slow to load.
  const { reportHtml } = await import('../../src-worker/export/report.js');
  const { phasePlaneQuestion } = await import('../../src-worker/export/report-figures.js');
  const { nullclinesOf } = await import('../../src-worker/reduce/nullclines.js');
  const sections = finished.map((section) => {
    const question = phasePlaneQuestion(section);
    return { ...section, nullclines: question && nullclinesOf(...question) };
  });
  await writeOutputFile(report, [reportHtml(sections, STUDIES)]);
}
