import { expect, test } from 'vitest';
import { importXpp } from '../../src-worker/import/xpp/import-xpp.js';
import { describeNeeding } from '../support/needs.js';
import { soundRun } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { hasXppaut, rowsOfFile } from './xpp-oracle.js';

const scratch = temporaryFolder();
const fileOf = (lines) => `a'=0\nb'=0\nx'=1\npar p=1\n${lines}\n@ total=2,dt=0.0009765625,njmp=64\n`;

/** Lines, and the values of a and b at the end. */
const CASES = [
  ['global 1 x-.6 {a=1;b=a+1}', 1, 2],
  ['global 1 {x - .6} {a = a+1; x = 0}', 3, 0],
  ['global -1 x-.6 {a=1}\nglobal -1 .6-x {b=1}', 0, 1],
  ['global 1 t-.6 {p=5;a=p}\nglobal 1 t-.7 {b=p}', 1, 5],
  ['q=a+10\nglobal 1 t-.6 {a=5;b=q}', 5, 10],
  ['!d=2*p\nglobal 1 t-.6 {p=2}\nglobal 1 t-.7 {a=d}', 4, 0],
  ['global 1 t-.6 {a=1}\nglobal 1 t-.6 {b=a+1}', 1, 2],
  ['global 1 a-.5 {b=7}\nglobal 1 t-.6 {a=1}', 1, 7],
  ['global 1 t {a=5}\nglobal 1 x {b=5}', 0, 0],
  ['global 1 t>.6 {a=5}\nglobal 1 heav(t-.6)-.5 {b=5}', 0, 5],
  ['global 1 (x-.1)*heav(t-.6) {a=5}\nglobal 1 (x-1.1)*heav(t-.6) {b=5}', 0, 5],
  ['global 1 (x-1.1)*heav(.6-t) {a=5}\nglobal 1 min(x-.6,0) {b=5}', 0, 0],
  ['global 1 min(x-.6,1) {a=5}\nglobal -1 max(.6-t,-1) {b=5}', 5, 5],
  ['s(u)=1/(1+exp(-u/.001))\nglobal 1 (x-.6)*s(t-1) {a=1}\nglobal 1 (x-1.3)*s(t-1) {b=1}', 0, 1],
  ['global 0 t {a=3}\nglobal 0 x-.6 {b=3}', 3, 0],
  ['global 0 t {a=a+5}', 10, 0],
  ['global 0 b-a {a=a+5}', 5, 0],
  ['global 0 t {a=1}\nglobal 0 t {b=a+1;p=3}\nglobal 0 t {a=p}', 3, 2],
  ['global 1 x-.6 {a=1;out_put=1}', 1, 0],
  ["y[1..2]'=[j]\nglobal 1 y[1..2]-.9 {y[j]=0;a=a+[j]}", 10, 0],
] as const;

test.each(CASES)('%j ends at a = %d, b = %d', (lines, a, b) => {
  expect(soundRun(importXpp(fileOf(lines)).text, 'auto').final).toMatchObject({ a, b });
});

describeNeeding(hasXppaut, 'xppaut', () => {
  test.each(CASES)('ends %j there too', async (lines, a, b) => {
    expect((await rowsOfFile(scratch, fileOf(lines))).at(-1).slice(1, 3)).toEqual([a, b]);
  });
});

test.each([
  ['global 1 x-1 {x=0;a=a+1} # spike', '\nwhen x >= 1: x = 0, a = a + 1  # spike\n'],
  ['global 1 t-1 {p=0}', '\nat 1: p = 0\n'],
  ['global 1 t {p=0}', 'Line 5: This event never fires'],
  ['global 0 x-1 {p=0}', 'Line 5: With sign 0'],
  ['global 1 x-1 {arret=1}', 'Line 5: "arret" is not applied'],
])('%j is written with %j', (lines, text) => expect(importXpp(fileOf(lines)).text).toContain(text));

test.each([
  ['f(u)=u+a\nglobal 1 x-1 {a=1;b=f(1)}', /^Line 6: .*has just set/],
  ['global 0 a-1 {b=1}\nglobal 1 x-1 {a=2}', /^Line 5: .*another event changes/],
  [`global 1 x-1 {${'a=a+a;'.repeat(19)}b=a}`, /^Line 5: .*at most 2000/],
])('%j is refused', (lines, message) => expect(() => importXpp(fileOf(lines))).toThrow(message));
