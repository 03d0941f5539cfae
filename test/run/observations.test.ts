import { describe, expect, test } from 'vitest';
import { checkModel, measureError, readObservations, solve, solveReference } from '../../src-worker/index.js';

const DECAY = "param k = 0.5\nc' = -k*c\ntwice = 2*c\nc(0) = 8\ntime 0..10";
const DOSES = "c' = -c/2\nevery 2 from 0 to 10: c = c + 1\nc(0) = 0\ntime 0..10";
const decay = (t: number): number => 8 * Math.exp(-t / 2);
const dosed = (t: number): number =>
  [0, 2, 4, 6, 8, 10].reduce((sum, at) => sum + (at <= t ? Math.exp((at - t) / 2) : 0), 0);
const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 7));

describe.each(['radau', 'rk8', 'auto'])('%s', (scheme) => {
  const options = { scheme, tol: 1e-11 };

  test.each([
    [
      [7, 0.3, 0.3, 2],
      [0.3, 2, 7],
    ],
    [
      [10, 0],
      [0, 10],
    ],
    [[4], [4]],
  ])('gives output at just %j, after the events of an instant', (times, sorted) => {
    for (const [model, exact] of [
      [DECAY, decay],
      [DOSES, dosed],
    ] as const) {
      const run = solve({ model, times }, options);
      expect([...run.series.times]).toEqual(sorted);
      expect([...run.series.columns[0].values]).toEqual(near(sorted.map(exact)));
      expect(run.final.c).toBeCloseTo(exact(10), 7);
      expect(measureError(run, solveReference({ model, times })).maxError).toBeLessThan(1e-8);
    }
  });

  test.each([2, 0])('takes residuals at their own times, with %i samples', (samples) => {
    const [times, offsets] = [
      [4, 0, 3.3, 10, 3.3],
      [1, -2, 2, 0, 4],
    ];
    const observations = { times, values: { c: times.map((t, row) => dosed(t) + offsets[row]) } };
    const run = solve({ model: DOSES, observations, samples }, options);
    expect(run.measures).toEqual({ rms: expect.closeTo(Math.sqrt(5), 7) });
    expect(run.residuals).toEqual(samples ? { c: near(offsets) } : undefined);
    expect(run.final.c).toBeCloseTo(dosed(10), 7);
  });
});

test('each column has its root mean square, and blanks do not count', () => {
  const values = { c: [decay(0) + 3, null], twice: [2 * decay(0) + 4, 2 * decay(1) - 4] };
  const problem = { model: DECAY, observations: { times: [0, 1], values }, store: ['c'] };
  const { measures = {}, series } = solve(problem, { tol: 1e-11 });
  expect([measures.rms, measures['rms(c)'], measures['rms(twice)']]).toEqual(near([Math.sqrt(41 / 3), 3, 4]));
  expect(series.columns).toEqual(solve({ model: DECAY, store: ['c'] }, { tol: 1e-11 }).series.columns);
  expect(() => checkModel({ ...problem, times: [1] })).not.toThrow();
});

test.each([
  [{ times: [11] }, 'The output time t = 11 lies outside the time span, from 0 to 10'],
  [{ times: [1], samples: 5 }, 'not both'],
  [{ times: [NaN] }, 'an array of numbers'],
  [{ observations: { times: [-1], values: { c: [1] } } }, 'The observation at t = -1 lies outside'],
  [{ observations: { times: [1], values: { d: [1] } } }, '"d" is observed'],
  [{ observations: { times: [1, 2], values: { c: [1] } } }, '2 times, but 1'],
  [{ observations: { times: [1], values: { c: [1] } }, measures: { rms: 'max(c)' } }, 'another name'],
])('refuses %j', (fields, message) => expect(() => solve({ model: DECAY, ...fields })).toThrow(message));

describe('the reader', () => {
  test.each([
    't,c\n0.5,1.25\n2,3',
    '\uFEFFt;c\r\n0,5;1,25\r\n2;3\r\n',
    'sep=;\nTime (h);C [mg/L, free]\n0,5;1,25\n2;3',
    'Study 4, second visit\nSubject,12\n\nTIME,[c] (mM)\n0.5,1.25\n,\n1,NA\n2,3\n',
    'time\tc\nh\tmg/L\n0.5\t1.25\n2\t3',
    '# t  c\n 0.5  1.25\n# a pause\n 2  3e0',
    '"","t","c"\n"1","0,5","1,250"\n"2",2,3',
    ',t,c\n#1,0.5,1.25\n# 7,1,1\n#2,2,3',
    'Hours,c,\n0.5,1.25,\n2,3,',
  ])('reads %j', (text) =>
    expect(readObservations(text, DECAY)).toEqual({
      observations: { times: [0.5, 2], values: { c: [1.25, 3] } },
      unmatched: [],
    }),
  );

  test('names a column that matches nothing, and takes an assignment', () => {
    const text = 'When,Plasma conc (mg/L),twice,note\n1,"1,234.5",,fine';
    expect(readObservations(text, DECAY, { When: 't', 'plasma conc': 'c' })).toEqual({
      observations: { times: [1], values: { c: [1234.5] } },
      unmatched: ['note'],
    });
  });

  test('tells members of a family from units, and a variable T from the time', () => {
    const model = "index i = 1..2\nx[i]' = -x[i]\nT' = 0\nx[i](0) = 1\nT(0) = 1\ntime 0..1";
    expect(readObservations('t,T [K],x[2] (m)\n1,2,3', model).observations.values).toEqual({
      T: [2],
      'x[2]': [3],
    });
  });

  test.each([
    ['t;c\n1;1,234', 'Row 2, column "c": "1,234" may mean 1.234 or 1234'],
    ['t;c\n0,5;1.234', '"1.234" may mean'],
    ['Title\nt,c\n1,2\n2,<0.1', 'Row 4, column "c": "<0.1" is not a number'],
    ['t,c\n1,2\n2,3,5', 'Row 3 has 3 cells'],
    ['t,c\n1,2\n,3', 'Row 3 has an observation, but no time'],
    ['t,c,C (mM)\n1,2,3', '"c", "C (mM)" all stand for c'],
    ['t,AB\n1,2', 'may be ab or Ab'],
    ['t,c\n1,2\n#DIV/0!,3', 'Row 3, column "t": "#DIV/0!" is not a number'],
    ['when,c\n1,2', 'No column is called t or time'],
    ['t,z\n1,2', 'Assign one of "z"'],
    ['1,2\n3,4', 'There is no table here'],
  ])('refuses %j', (text, message) =>
    expect(() => readObservations(text, `${DECAY}\nab = c\nAb = c`)).toThrow(message),
  );
});

test.each([
  ['units between spaces', 'Time (h)  C (mg per L)\n1  4.5\n2  3\n'],
  ['the row names of R', '"t" "c"\n"1" 1 4.5\n"2" 2 3\n'],
  ['a column of spreads', 't,c (SD),c (mg/L),c (log10)\n1,0.2,4.5,0.65\n2,0.1,3,0.48\n'],
])('a table with %s is read', (_, text) =>
  expect(readObservations(text, DECAY).observations).toEqual({ times: [1, 2], values: { c: [4.5, 3] } }),
);
