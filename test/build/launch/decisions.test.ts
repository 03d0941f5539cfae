import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnoseStartup, electronEnvironment, hasDisplay, isCi } from '../../../build/launch/decisions.js';

test('only Linux can lack a display', () => {
  expect(hasDisplay('linux', { DISPLAY: '' })).toBe(false);
  expect(hasDisplay('linux', { DISPLAY: ':0' })).toBe(true);
  expect(hasDisplay('linux', { WAYLAND_DISPLAY: 'wayland-0' })).toBe(true);
  expect(hasDisplay('darwin', {})).toBe(true);
});

test('CI can be switched off by its value', () => {
  expect([undefined, '', '0', 'false', '1', 'true'].filter((CI) => isCi({ CI }))).toEqual(['1', 'true']);
});

test('Electron is never started as plain Node', () => {
  expect(electronEnvironment({ ELECTRON_RUN_AS_NODE: '1', LANG: 'C', GONE: undefined })).toStrictEqual({
    LANG: 'C',
  });
});

test('a known start-up failure gets its remedy, and an unknown one none', () => {
  const executable = '/my apps/electron';
  const sandbox = 'FATAL: The SUID sandbox helper binary was found, but is not configured correctly.';
  expect(diagnoseStartup(sandbox, executable)).toContain(
    `chmod 4755 '${join('/my apps', 'chrome-sandbox')}'`,
  );
  expect(diagnoseStartup('Missing X server or $DISPLAY', executable)).toContain('cannot be opened');
  expect(diagnoseStartup('TypeError: x is not a function', executable)).toBeUndefined();
});
