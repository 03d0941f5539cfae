import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { launchApp } from './launch.js';

const RECTIFIER = `param R = 1000, Rs = 10, C = 1e-4, Is = 1e-12, Vt = 0.026
source = 5*sin(2*pi*50*t)
diode = Is*expm1((v - u)/Vt)
u' = (diode - u/R)/C
0 = (source - v)/Rs - diode for v
u(0) = 0
time 0..0.1`;

test('a constraint is typeset, plotted and compared', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'mgt-constraints-'));
  writeFileSync(join(folder, 'Rectifier.mgt'), RECTIFIER);
  const { app, page } = await launchApp({ args: [join(folder, 'Rectifier.mgt')] });
  try {
    await expect(page.getByRole('region', { name: 'Equations' }).locator('.constraint')).toContainText('for');
    await page.getByRole('button', { name: 'Compare schemes', exact: true }).click();
    await expect(page.getByText('2 runs, up to date')).toBeVisible();
  } finally {
    await app.evaluate(({ app }) => app.exit()).catch(() => undefined);
    rmSync(folder, { recursive: true, force: true });
  }
});
