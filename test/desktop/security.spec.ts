import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { outDir } from '../../build/paths.js';
import { launchApp, type LaunchedApp } from './launch.js';

let app: LaunchedApp['app'];
let page: LaunchedApp['page'];
let serverUrl: string;
let requests = 0;
const server = createServer((_, response) => {
  requests++;
  response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end('reached');
});

test.beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  serverUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  expect(await (await fetch(serverUrl)).text()).toBe('reached');
  requests = 0;
  ({ app, page } = await launchApp());
  await page.getByRole('heading', { name: 'Examples' }).waitFor();
});

test.afterAll(async () => {
  await app.close();
  server.close();
});

test('the page is isolated and sandboxed, and sees named methods only', async () => {
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    Reflect.get(BrowserWindow.getAllWindows()[0].webContents, 'getLastWebPreferences').call(
      BrowserWindow.getAllWindows()[0].webContents,
    ),
  );
  expect(preferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
  expect(await page.evaluate('[typeof require, typeof process, typeof studio.invoke]')).toEqual(
    Array(3).fill('undefined'),
  );
});

test('the content policy refuses inline scripts and styles', async () => {
  const outcome = await page.evaluate(`{
    document.head.append(
      Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }),
      Object.assign(document.createElement('style'), { textContent: 'body { opacity: 0.5 }' }),
    );
    [window.ran === true, getComputedStyle(document.body).opacity];
  }`);
  expect(outcome).toEqual([false, '1']);
});

test('neither the page nor its session reaches the network', async () => {
  expect(await page.evaluate((url) => fetch(url).then(() => 'reached', String), serverUrl)).toMatch(/Failed/);
  const fromSession = await app.evaluate(
    ({ session }, url) => session.defaultSession.fetch(url).then(() => 'reached', String),
    serverUrl,
  );
  expect(fromSession).toMatch(/ERR_BLOCKED_BY_CLIENT/);
  expect(await app.evaluate(({ session }) => session.defaultSession.isSpellCheckerEnabled())).toBe(false);
  expect(requests).toBe(0);
});

test('permissions are denied', async () => {
  expect(await page.evaluate('Notification.requestPermission()')).toBe('denied');
});

test('a malformed call is refused with its cause', async () => {
  const reply = await page.evaluate(`studio.planExperiment({ model: 42, schemes: [] })`);
  expect(reply).toEqual({ ok: false, message: expect.stringMatching(/expected string[^]*model/) });
});

test('a call from another window is refused', async () => {
  const reply = await app.evaluate(
    async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } });
      await other.loadURL('about:blank');
      const answer = await other.webContents.executeJavaScript('studio.listExamples()');
      other.destroy();
      return answer;
    },
    join(outDir, 'preload/preload.cjs'),
  );
  expect(reply).toEqual({ ok: false, message: expect.stringContaining('Only the app') });
});

test('the page opens no window and goes nowhere', async () => {
  const home = page.url();
  expect(await page.evaluate(`window.open('${serverUrl}') === null`)).toBe(true);
  const [prevented] = await Promise.all([
    app.evaluate(
      ({ BrowserWindow }) =>
        new Promise((resolve) =>
          BrowserWindow.getAllWindows()[0].webContents.once('will-frame-navigate', (event) =>
            resolve(event.defaultPrevented),
          ),
        ),
    ),
    app.evaluate(
      ({ BrowserWindow }, url) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(`location.href = '${url}'`),
      serverUrl,
    ),
  ]);
  expect(prevented).toBe(true);
  expect(page.url()).toBe(home);
  expect(requests).toBe(0);
});
