import { expect, test } from 'vitest';
import { installAdvice, librariesNotFound } from '../../../build/launch/system-packages.js';

test("missing libraries are read from ldd's output", () => {
  const output =
    '\tlibc.so.6 => /lib/libc.so.6 (0x7f)\n\tlibgtk-3.so.0 => not found\n\tlibgtk-3.so.0 => not found\n';
  expect(librariesNotFound(output)).toEqual(['libgtk-3.so.0']);
});

test('the advice is one command, with sudo unless the user is root', () => {
  expect(installAdvice(['Xvfb'], 'apt-get', false)).toMatch(
    /lacks Xvfb.*\n\n {2}sudo sh -c 'apt-get [^'\n]*'$/,
  );
  expect(installAdvice(['Xvfb'], 'dnf', true)).toMatch(/\n {2}dnf install/);
  expect(installAdvice(['Xvfb'], undefined, true)).toContain('with its package manager');
});
