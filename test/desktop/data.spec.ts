import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { launchApp } from './launch.js';
import { answerDialogs } from './native.js';

const MODEL = "param k = 0.5\nc' = -k*c\nc(0) = 8\ntime 0..10";
/** Each is 0.25 off the solution. */
const ROWS = [4, 0.5, 1, 2, 3, 6, 8].map(
  (t, row) => `${t};${8 * Math.exp(-t / 2) + (row % 2 ? 0.25 : -0.25)};a`,
);

test('a dropped table is assigned, drawn with its residuals, and scanned against', async () => {
  const { app, page, userData } = await launchApp();
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const card = (name: string) => page.getByRole('region', { name, exact: true });
  const [path, table] = ['decay.mgt', 'seen.csv'].map((name) => join(userData, name));
  writeFileSync(path, MODEL);
  writeFileSync(
    table,
    ['Visit 1', 'Time (h);Plasma (mg/L);Batch', ...ROWS].join('\r\n').replaceAll('.', ','),
  );
  try {
    await answerDialogs(app, { path });
    await button('Add a model').click();
    await button('Open model…').click();
    await button('Compare schemes').click();
    await expect(button('Choose a table…')).toBeVisible();

    const devtools = await page.context().newCDPSession(page);
    const data = { items: [], files: [table], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'dragOver', 'drop'] as const)
      await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    await expect(page.getByLabel('Set-up').getByRole('alert')).toContainText(
      'Assign one of "Plasma (mg/L)", "Batch"',
    );
    await page.getByLabel('Column Plasma (mg/L)').selectOption('c');
    await expect(page.getByText('Nothing in the model matches "Batch".')).toBeVisible();
    await button('Run').click();
    await expect(
      page.getByRole('table', { name: 'Measures' }).getByRole('row', { name: /Reference/ }),
    ).toContainText('0.25');
    await expect(card('Trajectories')).toContainText('Observed');
    await expect(card('Residuals')).toContainText('Radau');

    await page.getByText('More options').click();
    await page.getByLabel('Output times').fill('1..11:3');
    await page.keyboard.press('Enter');
    await expect(page.getByText(/The output time t = 11 lies outside/).first()).toBeVisible();
    await page.getByLabel('Output times').fill('');
    await page.keyboard.press('Enter');

    await page.getByLabel('Add a sweep').selectOption('k');
    await button('Run').click();
    await expect(card('rms against k')).toContainText('Reference');

    await button('Remove the table').click();
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button('Choose a table…').click(),
    ]);
    await chooser.setFiles(table);
    await expect(page.getByLabel('Column Time (h)')).toHaveValue('t');
  } finally {
    await app.evaluate(({ app }) => app.exit()).catch(() => undefined);
  }
});
