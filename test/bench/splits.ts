/** What `check` finds in published networks, and how long it takes. */
import { readFileSync } from 'node:fs';
import { formatNumber, formatSeconds, NO_VALUE } from '../../src-worker/base/format.js';
import { importModel } from '../../src-worker/import/import-model.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { sampleFiles } from './networks.js';
import { atMost, formatRatio, type Report } from './report.js';
import { timedCommand } from './whole-command.js';

const MAX_RATIO = 5;
const formatError = (error?: number | null): string => error?.toExponential(1) ?? NO_VALUE;

export function splits(): Report {
  const checked = sampleFiles().map((file) => {
    const check = timedCommand('check', file, '--json');
    const { splits: found } = JSON.parse(check.printed);
    const [model] = /[1-9]\d*(?=\.xml)/.exec(file);
    const ratio = check.seconds / timedCommand('run', file).seconds;
    const { size } = lowerProblem({ model: importModel(file, readFileSync(file, 'utf8')).text });
    return { model, size, split: found.at(0), seconds: check.seconds, ratio };
  });
  const rows = checked
    .sort((a, b) => a.size - b.size)
    .map(({ model, size, split, seconds, ratio }) => [
      model,
      String(size),
      String(split?.eliminated ?? 0),
      formatNumber(split?.separation ?? NaN, 2),
      ...[0, 1].map((order) => formatError(split?.maxErrors[order])),
      formatSeconds(seconds),
      formatRatio(ratio),
    ]);
  return {
    name: 'splits',
    title: 'What check finds in BioModels',
    rows: [
      ['Model', 'Variables', 'Eliminated', 'Separation', 'Order 0', 'Order 1', 'check', 'Over run'],
      ...rows,
    ],
    keepsRows: true,
    checks: [atMost('check over run, at worst', Math.max(...checked.map(({ ratio }) => ratio)), MAX_RATIO)],
  };
}
