import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SIGNATURES } from '../../src-worker/language/functions.js';
import { lower, ratesAt } from './evaluate.js';

const manual = readFileSync(new URL('../../docs/model-language.md', import.meta.url), 'utf8');

it('shows only models that lower without a warning and have finite rates', () => {
  const models = [...manual.matchAll(/```mgt\r?\n(.*?)```/gs)].map((match) => match[1]);
  expect(models.length).toBeGreaterThan(0);
  for (const model of models) {
    const system = lower(model);
    expect(system.warnings, model).toEqual([]);
    expect(ratesAt(system).every(Number.isFinite), model).toBe(true);
  }
});

it('lists every function', () => {
  for (const name of SIGNATURES.keys()) expect(manual).toMatch(new RegExp(`\`${name}[\`(]`));
});
