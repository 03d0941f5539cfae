import { expect, test } from 'vitest';
import { parseSweeps } from '../../src-worker/analysis/sweep.js';

const axis = (name, values) => parseSweeps([{ name, values }], ['eps', 'eta'])[0];

test.each([
  ['eps', '0.04, 1/50, max(1,2), 0.04', [0.04, 0.02, 2]],
  ['eps', '0.1..0.5:5', [0.1, 0.2, 0.3, 0.4, 0.5]],
  ['eps', '-0.1..0.2:4', [-0.1, 0, 0.1, 0.2]],
  ['eps', '1e-3..1e-1:3:log, 1', [0.001, 0.01, 0.1, 1]],
  ['ratio', '2..20:3:log', [2, 6, 20]],
  ['micro', 'newton,euler', ['newton', 'euler']],
])('%s=%s', (name, values, expected) => expect(axis(name, values).values).toEqual(expected));

test('a setting is named as its flag or in camelCase, and yields to a parameter of its name', () => {
  expect(axis('layer-dt', '1')).toEqual(axis('layerDt', '1'));
  expect(axis('eta', '1').setting).toBeUndefined();
  expect(axis('setting.eta', '1')).toMatchObject({ name: 'setting.eta', setting: 'eta' });
});

test.each([
  ['esp', '1', /"esp".*no such parameter or setting/],
  ['constructor', '1', /no such parameter or setting/],
  ['eps', '1,,2', /empty item/],
  ['eps', '1..2', /from\.\.to:count/],
  ['eps', '0..1:3:log', /same sign/],
  ['eps', '0..1:99999999', /60,000 values/],
  ['eps', '1/0', /finite/],
  ['dt', '0.1,-1', /positive/],
  ['micro', 'secant', /newton, euler, exact/],
])('%s=%s is refused', (name, values, message) => expect(() => axis(name, values)).toThrow(message));
