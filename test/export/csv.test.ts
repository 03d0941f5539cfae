import { expect, test } from 'vitest';
import { figureCsv, tableCsv, trajectoriesCsv } from '../../src-worker/export/csv.js';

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

test('a chart’s data keeps its extremes, and no curve’s name becomes a formula', () => {
  const curve = { name: '=1+\n2', x: [0, 1], y: [-2, Infinity], envelope: { low: [-2, -3], high: [-2, 4] } };
  expect([...figureCsv({ x: { name: 't' }, y: { name: 'low' }, curves: [curve] })]).toEqual([
    'curve,t,low,(low),high\n',
    `"'=1+\n2",0,-2,-2,-2\n`,
    `"'=1+\n2",1,,-3,4\n`,
  ]);
});

test('the table has full precision, and blanks for a sweep that passes a scheme by', () => {
  const cost = { seconds: 0.5, steps: 2, microSolves: 3, fEvals: 4, gEvals: 5 };
  const result = { status: 'ok', warnings: [], settings: {}, cost };
  const run = { spec: { scheme: 'radau' }, label: 'Radau', result };
  const runs = [
    { ...run, point: { constructor: 1 }, error: { final: 1 / 3, uncertainty: 1e-12 } },
    { ...run, point: {} },
  ];
  expect([...tableCsv(runs)]).toEqual([
    'scheme,label,constructor,status,error,referenceUncertainty,seconds,dtUsed,steps,microSolves,fEvals,gEvals,maxError,maxErrorUncertainty,noisyTime\n',
    'radau,Radau,1,ok,0.3333333333333333,1e-12,0.5,,2,3,4,5,,,false\n',
    'radau,Radau,,ok,,,0.5,,2,3,4,5,,,false\n',
  ]);
});

test('a heat map gives a curve for each member', () => {
  const rows = [{ name: 'u[1]', values: [2], envelope: { low: [1], high: [3] } }];
  const figure = { x: { name: 't' }, y: { name: 'k' }, curves: [], field: { name: 'u', times: [0], rows } };
  expect([...figureCsv(figure)]).toEqual(['curve,t,u,low,high\n', 'u[1],0,2,1,3\n']);
});
