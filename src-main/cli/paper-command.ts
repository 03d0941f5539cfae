import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Argument, type Command } from 'commander';
import type { Judgement } from '../../src-worker/analysis/claim-types.js';
import { claimsHeadline, judgeClaims } from '../../src-worker/analysis/claims.js';
import { parseSweeps, type SweepAxis } from '../../src-worker/analysis/sweep.js';
import { parseModel } from '../../src-worker/language/model.js';
import { fileError } from '../files/file-error.js';
import { checkOutputFile, writeOutputFile } from '../files/output-file.js';
import { planExperiment } from '../runs/plan.js';
import type { JobOutcome } from '../runs/types.js';
import { STUDIES } from '../studies/studies.js';
import { studyFigure } from '../studies/study-figure.js';
import type { Study, StudyFigure } from '../studies/types.js';
import { alignColumns, paragraphs } from './run-table.js';
import { costRatioLines } from './analysis-output.js';
import { compute, exitCodeOf } from './compute.js';
import { describeOutcome, jsonText } from './json-output.js';
import { threadsOption } from './run-options.js';
import { comparison, heading, notes } from './table-output.js';

interface PaperOptions {
  json?: boolean;
  threads?: number;
  figures?: string;
}

interface Reproduction {
  study: Study;
  axes: SweepAxis[];
  outcome: JobOutcome;
  claims: Judgement[];
}

const studyRows = STUDIES.map(({ name, description }) => [`  ${name}`, description]);

export function addPaperCommand(program: Command, workerFile: string): void {
  program
    .command('paper')
    .description("run the paper's experiments, and hold each of its claims against the results")
    .addArgument(
      new Argument('[study]', 'one study; by default all').choices(STUDIES.map(({ name }) => name)),
    )
    .addOption(threadsOption())
    .option('--json', 'print one JSON object in place of the tables')
    .option('--figures <folder>', 'write the figures there, as SVG')
    .addHelpText('after', `\nStudies:\n${alignColumns(studyRows, () => 'left').join('\n')}`)
    .action((name: string | undefined, options: PaperOptions) => paper(name, options, workerFile));
}

async function paper(name: string | undefined, options: PaperOptions, workerFile: string): Promise<void> {
  const studies = STUDIES.filter((study) => name === undefined || study.name === name);
  if (options.figures !== undefined) await prepareFolder(options.figures, studies);
  const plans = studies.map(({ experiment }) => planExperiment(experiment));
  const outcomes = await compute(plans, workerFile, options.threads);
  const reproductions = studies.map((study, index): Reproduction => {
    const { model, sweeps = [] } = study.experiment;
    const axes = parseSweeps(sweeps, parseModel(model).parameters.keys());
    return { study, axes, outcome: outcomes[index], claims: judgeClaims(study, outcomes[index].records) };
  });
  process.stdout.write(
    options.json ? jsonText({ studies: reproductions.map(describe) }) : textOf(reproductions),
  );
  if (options.figures !== undefined) await writeFigures(options.figures, reproductions);
  process.exitCode = exitCodeOf(outcomes);
}

/** The field names are public. */
function describe({ study, axes, outcome, claims }: Reproduction): object {
  return { name: study.name, title: study.title, claims, ...describeOutcome(outcome, axes) };
}

function textOf(reproductions: Reproduction[]): string {
  const sections = reproductions.map(({ study, axes, outcome, claims }) => {
    const rows = claims.map(({ claim, expected, measured, verdict }) => [claim, expected, measured, verdict]);
    return paragraphs([
      [...heading(study.title, outcome.records), study.description],
      comparison(outcome.records, axes),
      costRatioLines(outcome.records, axes),
      notes(outcome),
      alignColumns([['claim', 'expected', 'measured', 'verdict'], ...rows], () => 'left'),
    ]);
  });
  const verdicts = reproductions.flatMap(({ claims }) => claims.map(({ verdict }) => verdict));
  const held = verdicts.filter((verdict) => verdict === 'holds').length;
  const total = verdicts.includes('not measured')
    ? claimsHeadline(reproductions.flatMap(({ claims }) => claims))
    : `${held} of ${verdicts.length} claims hold`;
  return `${sections.join('\n\n')}\n${total}.\n`;
}

const figurePath = (folder: string, { name }: Study, { kind }: StudyFigure): string =>
  join(folder, `${name}-${kind}.svg`);

async function prepareFolder(folder: string, studies: Study[]): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw fileError('write', folder, error);
  });
  for (const study of studies)
    for (const figure of study.figures) await checkOutputFile(figurePath(folder, study, figure));
}

async function writeFigures(folder: string, reproductions: Reproduction[]): Promise<void> {
  // ECharts takes longer to load than most commands take to run.
  const { figureSvg } = await import('../../src-worker/export/figure-svg.js');
  for (const { study, axes, outcome } of reproductions) {
    for (const figure of study.figures) {
      await writeOutputFile(figurePath(folder, study, figure), [
        figureSvg(studyFigure(figure, outcome, axes)),
      ]);
    }
  }
}
