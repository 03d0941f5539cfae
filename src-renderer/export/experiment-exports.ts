import type { ProjectExperiment } from '../../src-main/projects/types.js';
import { targetRows, type TargetRow } from '../../src-worker/analysis/at-target.js';
import { rankingOf } from '../../src-worker/analysis/error-measure.js';
import { runCommands } from '../../src-worker/export/command.js';
import { tableCsv, targetCsv, trajectoriesCsv } from '../../src-worker/export/csv.js';
import { fileName } from '../../src-worker/export/safe-text.js';
import { tableLatex } from '../../src-worker/export/latex.js';
import { sparseSamplesNote } from '../../src-worker/export/sparse-samples.js';
import { comparisonTable, measureTable, targetTable } from '../../src-worker/export/tables.js';
import type { ReportSection } from '../../src-worker/export/types.js';
import type { MenuItem } from '../design/menu.js';
import { NO_PLAN } from '../state/plans.js';
import type { WindowState } from '../state/workspace.js';
import { bytesOf, deliveryFor } from './deliver.js';

/** What can be exported of an experiment. Results are offered only when all are up to date, so none misleads. */
export function experimentExports(workspace: WindowState, stored: ProjectExperiment): MenuItem[] {
  const { project } = workspace.document;
  const { plans } = workspace.planning;
  const { isMissing, recordOf, referenceOf } = workspace.results;
  const { loadCurves } = workspace.storedResults;
  const { examples, studies } = workspace.catalogue;
  const { copy, save } = deliveryFor(workspace);

  const { id, name, notes, modelId } = stored;
  const { experiment: planned, runs, problem } = plans.get(id) ?? NO_PLAN;
  if (!planned || problem) return [];
  const experiment = { ...planned, rankBy: rankingOf(stored) };

  const records = (): ReportSection['records'] => runs.flatMap((run) => recordOf(run) ?? []);
  const trajectories = async (): Promise<Uint8Array> => {
    await loadCurves(runs);
    return bytesOf(trajectoriesCsv(records()));
  };
  const sparseness = (): string | undefined => {
    const note = experiment.times ? undefined : sparseSamplesNote(records().map(({ result }) => result));
    return note && `${note} Ask for more samples, or save a chart as CSV.`;
  };
  const report = async (): Promise<string> => {
    await loadCurves(runs);
    const references = [...new Map(runs.map((run) => [run.referenceKey, referenceOf(run)]))].flatMap(
      ([key, result]) => (key && result ? [{ key, result }] : []),
    );
    const section = { title: name, notes, experiment, records: records(), references };
    const { reportHtml } = await import('../../src-worker/export/report.js');
    const { phasePlaneQuestion } = await import('../../src-worker/export/report-figures.js');
    const question = phasePlaneQuestion(section);
    const reply = question && (await workspace.bridge.nullclines(...question));
    return reportHtml([{ ...section, nullclines: reply?.ok ? reply.value : undefined }], studies.value);
  };
  const latex = (): { text: string; news: string } => ({
    text: tableLatex(comparisonTable(records())),
    news: 'Copied the table as LaTeX.',
  });
  const ofResults: [string, () => Promise<void>][] = [
    ['Save report as HTML…', () => save(fileName(name, 'html'), report)],
    ['Save table as CSV…', () => save(fileName(`${name} table`, 'csv'), () => bytesOf(tableCsv(records())))],
    ['Copy table as LaTeX', () => copy(latex)],
  ];
  if (runs.at(0)?.spec.problem.samples !== 0)
    ofResults.splice(2, 0, [
      'Save trajectories as CSV…',
      () => save(fileName(`${name} trajectories`, 'csv'), trajectories, sparseness),
    ]);
  if (experiment.measures ?? experiment.data) {
    const news = 'Copied the measures as LaTeX.';
    ofResults.push([
      'Copy measures as LaTeX',
      () => copy(() => ({ text: tableLatex(measureTable(records())), news })),
    ]);
  }
  if (experiment.target !== undefined) {
    const rows = (): TargetRow[] => targetRows(records(), experiment.rankBy);
    const news = 'Copied the costs at the target as LaTeX.';
    ofResults.push(
      [
        'Save costs at the target as CSV…',
        () => save(fileName(`${name} at target`, 'csv'), () => bytesOf(targetCsv(rows()))),
      ],
      [
        'Copy costs at the target as LaTeX',
        () => copy(() => ({ text: tableLatex(targetTable(rows())), news })),
      ],
    );
  }
  const state = runs.some(isMissing) ? { disabled: true, hint: 'Run first' } : {};

  const example = examples.value.find(({ model }) => model === experiment.model);
  const modelFile = fileName(project.value.models.find((model) => model.id === modelId)?.name ?? name, 'mgt');
  const copyCommands = (): Promise<void> =>
    copy(() => {
      const commands = runCommands(experiment, example?.name ?? modelFile);
      return {
        text: commands.join('\n'),
        news:
          commands.length > 1
            ? `Copied ${commands.length} commands, because the schemes’ settings differ.`
            : 'Copied the command.',
        caveat: example ? undefined : `Save the model as ${modelFile} first, from the same menu.`,
      };
    });

  return [
    ...ofResults.map(([label, action]) => ({ label, action, ...state })),
    { label: 'Copy as command', action: copyCommands },
    ...(example
      ? []
      : [{ label: 'Save the command’s model…', action: () => save(modelFile, () => experiment.model) }]),
  ];
}
