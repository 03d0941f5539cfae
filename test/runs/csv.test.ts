import { expect, test } from 'vitest';
import { trajectoriesCsv } from '../../src-main/runs/csv.js';

test('names stay text and distinct, numbers stay numbers, and what is unknown is blank', () => {
  const columns = [
    { name: 'y[1,2]', values: Float64Array.of(-1, 0.1) },
    { name: 'error', values: Float64Array.of(2, NaN) },
    { name: '=sum', values: Float64Array.of(3, 4) },
  ];
  const record = {
    spec: { scheme: 'hmm0+1' },
    label: 'HMM₀¹',
    point: {},
    result: { series: { times: Float64Array.of(0, 1), columns } },
  };
  expect([...trajectoriesCsv([record])]).toEqual([
    `scheme,t,"y[1,2]",error,"'=sum",(error)\n`,
    'hmm0+1,0,-1,2,3,\n',
    'hmm0+1,1,0.1,,4,\n',
  ]);
});
