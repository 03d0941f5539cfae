/** What a part of the benchmark found, as Markdown for the terminal and for docs/benchmarks.md alike. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { projectRoot } from '../../build/paths.js';
import { formatNumber } from '../../src-worker/base/format.js';
import { figureSvg } from '../../src-worker/export/figure-svg.js';
import type { Figure } from '../../src-worker/figures/figure.js';

const PAGE = join(projectRoot, 'docs/benchmarks.md');

export interface Check {
  target: string;
  measured: string;
  isMet: boolean;
}

export interface Report {
  name: string;
  title: string;
  /** The first row is the heading. */
  rows: string[][];
  /** Whether the page shows them too. */
  keepsRows?: boolean;
  note?: string;
  checks: Check[];
  figure?: Figure;
}

export const formatRatio = (ratio: number) => formatNumber(ratio, 3);

export const atMost = (what: string, ratio: number, limit: number): Check => ({
  target: `${what}, at most ${limit}`,
  measured: formatRatio(ratio),
  isMet: ratio <= limit,
});

export const atLeast = (what: string, ratio: number, limit: number): Check => ({
  target: `${what}, at least ${limit}`,
  measured: formatRatio(ratio),
  isMet: ratio >= limit,
});

export function table([heading, ...rows]: string[][]): string {
  const rule = heading.map((_, column) => (column === 0 ? '---' : '--:'));
  return [heading, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export const tidy = async (markdown: string) =>
  format(markdown, { ...(await resolveConfig(PAGE)), filepath: PAGE });

const verdictsOf = (checks: Check[]): string =>
  checks
    .map(({ target, measured, isMet }) => `- ${target}: ${measured}, ${isMet ? 'met' : '**missed**'}`)
    .join('\n');

export function markdownOf({ title, rows, note, checks }: Report): string {
  return [`### ${title}`, table(rows), note, verdictsOf(checks)].filter(Boolean).join('\n\n');
}

/** The page in three parts, of which the second stands between its two comments of that name. */
function splitAt(name: string): string[] {
  const page = readFileSync(PAGE, 'utf8');
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [from, to] = [page.indexOf(open), page.indexOf(close)];
  if (from < 0 || to < from) throw new Error(`${PAGE} needs the comments ${open} and ${close}.`);
  return [page.slice(0, from) + open, page.slice(from + open.length, to), page.slice(to)];
}

export const readBlock = (name: string): string => splitAt(name)[1];

export async function writeBlock(name: string, markdown: string): Promise<void> {
  const [before, , after] = splitAt(name);
  writeFileSync(PAGE, await tidy([before, markdown, after].join('\n\n')));
}

/** The page keeps a part's chart or its verdicts. The whole table is for the terminal. */
export async function writeReport(report: Report): Promise<void> {
  const { name, title, figure, checks, rows, keepsRows } = report;
  const text = [`**${title}**`, keepsRows ? table(rows) : '', verdictsOf(checks)].join('\n\n');
  const path = `figures/bench-${name}.svg`;
  if (figure) writeFileSync(join(projectRoot, 'docs', path), figureSvg(figure));
  await writeBlock(name, figure ? `![Error against time: ${title}](${path})` : text);
}
