import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { launchApp, type LaunchedApp } from './launch.js';

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];
let folder: string;

test.beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'mgt-export-'));
  ({ app, page } = await launchApp());
  await page
    .getByRole('button', { name: /^Cubic Chua/ })
    .first()
    .click();
  await expect(page.getByText(/runs, up to date/)).toBeVisible({ timeout: 60_000 });
});

test.afterAll(async () => {
  // Leaves without the question about unsaved work.
  await app.evaluate(({ app }) => app.exit()).catch(() => undefined);
  rmSync(folder, { recursive: true, force: true });
});

async function choose(menu: string, item: string): Promise<void> {
  await page.getByRole('button', { name: menu, exact: true }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

async function answerDialog(filePath: string): Promise<void> {
  await app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, filePath);
}

async function saved(menu: string, item: string, name: string): Promise<Buffer> {
  await answerDialog(join(folder, name));
  await choose(menu, item);
  await expect(page.getByText(`Saved ${name}`)).toBeVisible();
  return readFileSync(join(folder, name));
}

const clipboard = (): Promise<string> => app.evaluate(({ clipboard }) => clipboard.readText());

test('a chart is saved as SVG, PNG and CSV', async () => {
  const menu = 'Export Trajectories';
  expect(String(await saved(menu, 'SVG', 'chart.svg'))).toMatch(/^<svg[^]*HMM₀¹/);
  expect(String(await saved(menu, 'CSV', 'chart.csv'))).toMatch(/^curve,t,x1\nReference,0,0.2\n/);
  const png = await saved(menu, 'PNG', 'chart.png');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    'PNG',
    2160,
    1356, // The plot, with a title and one line of footnotes.
  ]);
  const hasCurve = await app.evaluate(
    ({ nativeImage }, file) => {
      const orangeAsBgra = Buffer.from('0085ddff', 'hex');
      return nativeImage.createFromPath(file).toBitmap().includes(orangeAsBgra);
    },
    join(folder, 'chart.png'),
  );
  expect(hasCurve).toBe(true);
});

test('the report and the CSV files hold the numbers of the window', async () => {
  const table = String(await saved('Export', 'table as CSV', 'table.csv'));
  const error = Number(/^hmm0\+1,HMM₀¹,\w+,([^,]+)/m.exec(table)?.[1]).toExponential(1);
  await expect(page.getByRole('row').filter({ hasText: 'HMM₀¹' }).first()).toContainText(error);
  expect(String(await saved('Export', 'report', 'report.html'))).toContain(`>${error}</td>`);
  expect(String(await saved('Export', 'trajectories', 'runs.csv'))).toMatch(/^scheme,t,x1,x2,y/);
});

test('the table and the command reach the clipboard', async () => {
  await choose('Export', 'LaTeX');
  await expect.poll(clipboard).toContain('HMM$_{0}^{1}$ &');
  await choose('Export', 'Copy as command');
  await expect.poll(clipboard).toMatch(/^mgt-hmm run chua --scheme "hmm0,hmm0\+1/);
});

test('a file that cannot be written is reported', async () => {
  await answerDialog(join(folder, 'table.csv', 'inside.csv'));
  await choose('Export', 'table as CSV');
  await expect(page.getByText(/Nothing was exported.*inside\.csv/)).toBeVisible();
});
