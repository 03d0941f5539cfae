import { describe, expect, test } from 'vitest';
import { measureError } from '../../src-worker/run/errors.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { exampleText } from '../language/evaluate.js';
import { columnOf, run, soundRun } from '../support/runs.js';

const FULL = ['auto', 'radau', 'rk8', 'rk4'];
const SPLIT = ['imex', 'mgt', 'mgt0+2', 'hmm2', 'hmm1+1'];
const final = (model, scheme = 'auto') => soundRun(model, scheme).final;
const still = (lines, end = 2) => `x' = 0; y' = 0; x(0) = 1; y(0) = 0\ntime 0..${end}\n${lines}`;

describe('against exact solutions', () => {
  const [ka, ke, dose, period] = [1.5, 0.2, 4, 6];
  const doses = (end) => `
    gut' = -${ka}*gut; c' = ${ka}*gut - ${ke}*c
    1e-4*y' = c - y
    every ${period}: gut = gut + ${dose}
    gut(0) = 0; c(0) = 0; y(0) = 0; time 0..${end}`;
  const bateman = (t) => {
    let sum = 0;
    for (let since = t % period; since <= t && since < 300; since += period)
      sum += ((dose * ka) / (ka - ke)) * (Math.exp(-ke * since) - Math.exp(-ka * since));
    return sum;
  };

  test.each([...FULL, ...SPLIT])('%s follows repeated doses', (scheme) => {
    const result = soundRun({ model: doses(30), samples: 61 }, scheme);
    expect(result.events).toBe(6);
    expect([...result.series.events.times]).toEqual([0, 6, 12, 18, 24, 30]);
    const { values } = columnOf(result, 'c');
    result.series.times.forEach((t, i) => expect(Math.abs(values[i] - bateman(t))).toBeLessThan(1e-6));
    // The samples at 0 and at the end show the dose.
    expect(columnOf(result, 'gut').values[0]).toBe(dose);
    expect(result.final.gut).toBeCloseTo((dose * (1 - Math.exp(-ka * 36))) / (1 - Math.exp(-ka * period)), 6);
  });

  test('10,000 doses take steps in proportion, and keep few of their times', () => {
    const [few, many] = [100, 10_000].map((count) =>
      soundRun(doses(period * count - 1), 'auto', { tol: 1e-6 }),
    );
    expect(many.events).toBe(10_000);
    expect(many.cost.steps).toBeLessThan(110 * few.cost.steps);
    expect(many.series.events.times.length).toBeLessThanOrEqual(1000);
    expect(many.final.c).toBeCloseTo(bateman(period * 10_000 - 1), 4);
  });

  const ball = (restitution, end, floor = 0) => `
    h' = v; v' = -10; h(0) = ${floor + 5}; v(0) = 0
    when h <= ${floor}: v = -${restitution}*v
    time 0..${end}`;
  const bounce = (restitution, n) => 1 + (2 * restitution * (1 - restitution ** n)) / (1 - restitution);

  test.each(FULL)('%s finds the bounces of a ball', (scheme) => {
    const { times } = soundRun(ball(0.8, 8.9), scheme).series.events;
    expect(times.length).toBe(20);
    times.forEach((time, n) => expect(time).toBeCloseTo(bounce(0.8, n), 9));
  });

  test.each(
    FULL.flatMap((scheme) => [0.9, 0.5, 0.02].flatMap((e) => [0, 3].map((floor) => [scheme, e, floor]))),
  )('%s fails where bounces pile up (restitution %d, floor %d)', (scheme, restitution, floor) => {
    const { failure } = run(ball(restitution, 25, floor), scheme);
    expect(failure).toMatchObject({ kind: 'event', cause: expect.stringMatching(/line 3 .*pile up/) });
    expect(failure.time).toBeCloseTo(bounce(restitution, Infinity), 1);
  });

  test.each(FULL)('%s goes on past resets that shrink to nothing', (scheme) => {
    // Each reset halves the gap between x and y, until both are 1 at t = 1.
    const model = "x' = -1; y' = 1; x(0) = 2; y(0) = 1\nwhen y > x: y = 1\ntime 0..3";
    const { x, y } = final(model, scheme);
    expect(x).toBeCloseTo(-1, 8);
    expect(y).toBeCloseTo(3, 8);
  });

  test.each([
    "h' = v; v' = -10; h(0) = 5; v(0) = 1\nwhen h < t: h = t, v = 1 - 0.5*(v - 1)",
    "h' = v; v' = -10; h(0) = 5; v(0) = 0\nwhen h <= 0 and v < 0: v = -0.5*v",
    "param k = 1\nx' = k; x(0) = 0\nwhen x >= 1: x = 0, k = 2*k",
  ])('a pile-up whose events still matter fails: %s', (model) => {
    expect(run(`${model}\ntime 0..5`, 'auto').failure?.cause).toMatch(/pile up/);
  });

  test.each([...FULL, ...SPLIT])('%s finds when a fast variable crosses, lag and all', (scheme) => {
    // y = t − ε + ε·exp(−t/ε) reaches 1 at 1 + ε, and again every 1 + ε.
    const model = "x' = 1; 1e-3*y' = x - y; x(0) = 0; y(0) = 0\nwhen y >= 1: x = 0, y = 0\ntime 0..3.5";
    const { times } = soundRun(model, scheme).series.events;
    expect(times.length).toBe(3);
    times.forEach((time, n) => expect(time).toBeCloseTo(1.001 * (n + 1), 6));
  });

  test.each(['auto', 'radau', 'mgt', 'imex'])(
    '%s counts each crossing of a very stiff variable once',
    (scheme) => {
      const model = `param n = 0
      x' = cos(t); 1e-10*y' = exp(x) - y^3; x(0) = 0; y(0) = 1
      when y > 1.1: n = n + 1
      time 0..100*pi`;
      for (const tol of [1e-4, 1e-6]) expect(run(model, scheme, { tol }).final.n).toBe(50);
    },
  );
});

describe('their meaning', () => {
  test.each([
    ['right sides are read first', 'at 1: x = y, y = x', { x: 0, y: 1 }],
    ['lines fire in order', 'at 1: x = x + 1\nat 1: x = 3*x', { x: 6 }],
    ['a priority comes before the order', 'at 1: x = x + 1\nat 1 priority 1: x = 3*x', { x: 4 }],
    ['3 × 0.1 and 0.3 are one instant', 'every 0.1 from 0 to 0.3: x = x + 1\nat 0.3: y = x', { y: 5 }],
    ['times outside the span are left out', 'at -1, 5: x = 7\nevery 1 from -3.5: y = y + 1', { x: 1, y: 2 }],
    ['one sets off another', 'when x > 2: y = 5\nat 1: x = 3', { y: 5 }],
    ['true at the start is not turning true', 'when x > 0: y = 5', { y: 0 }],
    ['unless it says so', 'when x > 0 initially: y = 5', { y: 5 }],
    ['a delay reads late', 'when t >= 1 after 0.5: y = t', { y: 1.5 }],
    ['a snapshot reads early', 'when t >= 1 after 0.5 snapshot: y = t', { y: 1 }],
    ['a waiting event fires whatever happens', 'when t > 1 and t < 1.2 after 0.5: y = 5', { y: 5 }],
    ['unless it is cancellable', 'when t > 1 and t < 1.2 after 0.5 cancellable: y = 5', { y: 0 }],
    ['several may wait', 'when sin(20*t) < 0 after 1: y = y + 1', { y: 3 }],
    ['an equality of time holds for an instant', 'when t == 0.7: y = y + 1', { y: 1 }],
    ['so does one that is passed', 'when exp(t) == 3: y = y + 1', { y: 1 }],
    ['but not one that is jumped over', 'when if(t > 1, 1, -1) == 0: y = 1', { y: 0 }],
    ['a very brief condition is seen', 'when t > 1 and t < 1 + 1e-9: y = 5', { y: 5 }],
    ['its words stay free as names', 'when = 3; at = 4; every = at + when\nat 1: x = every', { x: 7 }],
    ['a long one goes on over lines', 'at 0.5,\n 1:\n x = x + 1,\n y = y + 2', { x: 3, y: 4 }],
  ])('%s', (_, lines, expected) => {
    for (const scheme of ['auto', 'rk4']) expect(final(still(lines), scheme)).toMatchObject(expected);
  });

  test('a parameter that is set starts from its value, and errors leave it out', () => {
    const model = "param k = 1\nx' = -k*x; x(0) = 2*k\nat 1: k = 3*k\ntime 0..2";
    for (const k of [1, 0.7, 0.4]) {
      const result = soundRun({ model, parameters: { k } }, 'radau');
      expect(result.final.x).toBeCloseTo(2 * k * Math.exp(-4 * k), 7);
      expect([result.parameters.k, result.final.k, result.slow]).toEqual([k, 3 * k, ['x']]);
    }
  });

  test('a parameter made of one that is set warns that it does not follow', () => {
    expect(run(still('param a = 1, b = 2*a\nat 1: a = 2'), 'auto').warnings[0].cause).toMatch(
      /"b" keeps its first/,
    );
  });

  test('times follow the parameters from solve to solve', () => {
    const model = still('param gap = 0.3\nevery gap from gap: y = y + 1');
    expect([0.3, 0.45, 0.7].map((gap) => final({ model, parameters: { gap } }).y)).toEqual([6, 4, 2]);
  });

  test('a family has an event for each member, and an assignment may run over another index', () => {
    const model = `index k = 1..20; index j = 1..20
      v[k]' = k; n[j]' = 0; v[k](0) = 0; n[j](0) = 0
      when v[k] >= 1: v[k] = 0, n[j] = n[j] + if(j == k, 1, 1000)
      time 0..1.01`;
    const result = soundRun(model, 'auto');
    expect(result.events).toBe(210);
    for (const j of [1, 7, 20]) expect(result.final[`n[${j}]`]).toBe(j + 1000 * (210 - j));
  });

  test('a trace rises straight up at a jump', () => {
    const { trace } = columnOf(soundRun(still('at 0.123: x = 5'), 'auto'), 'x');
    const after = trace.values.indexOf(5);
    expect(trace.values[after - 1]).toBe(1);
    for (const time of trace.times.slice(after - 1, after + 1)) expect(time).toBeCloseTo(0.123, 14);
  });
});

describe('their faults', () => {
  test.each([
    ['at 1: x = 2\nwhen x > 1.5: x = 0\nwhen x < 0.5: x = 2', /line 4 .*without end/],
    ['at 1: x = 1/y', /line 3 gives x no finite value/],
    ['when t >= 1 after y - 1: x = 2', /line 3 has a delay of -1/],
  ])('%s fails at its time', (lines, cause) => {
    expect(run(still(lines), 'auto').failure).toMatchObject({
      kind: 'event',
      time: 1,
      cause: expect.stringMatching(cause),
    });
  });

  test.each([
    ['when x > 1 y = 2', /needs a colon/],
    ['when x = 1: y = 2', /To compare/],
    ['when x > 1 until 2: y = 2', /one of after, priority/],
    ['wehn x > 1: y = 2', /Did you mean "when"/],
    ['q = x\nat 1: q = 2', /"q" is neither. It is a quantity/],
    ['at 1: t = 2', /"t" is neither/],
    ['at 1: x = 2, x = 3', /sets "x" twice/],
    ['at x: y = 2', /time of an event may use only parameters/],
    ['param p = 1\nevery p: p = 2', /must be constant, but an event changes "p"/],
    ['every 0: y = 2', /period of an event must be a positive number/],
    ['at 1:', /Expected a value/],
    ['at 1: x = z', /Unknown name "z"/],
  ])('%s is refused', (lines, message) => expect(() => run(still(lines), 'auto')).toThrow(message));
});

describe('errors against the reference', () => {
  test.each(['auto', 'rk8', 'rk4'])('stay small for %s where every sample falls on an event', (scheme) => {
    const problem = { model: "x' = x; x(0) = 1\nwhen x >= exp(1): x = 1\ntime 0..10", samples: 11 };
    const { final, maxError } = measureError(run(problem, scheme), solveReference(problem));
    expect(final).toBeLessThan(1e-4);
    expect(maxError).toBeLessThan(1e-4);
  });

  test('fall with ε although the layers after the events are shifted', () => {
    const model =
      "param eps = 1\nm' = 0.4*m; eps*c' = m - c; m(0) = 1; c(0) = 0\nwhen c >= 2: m = m/2\ntime 0..6";
    const [wide, narrow] = [4e-3, 1e-3].map((eps) => {
      const problem = { model, parameters: { eps }, samples: 5001 };
      return measureError(run(problem, 'hmm0'), solveReference(problem)).maxError;
    });
    expect(wide / narrow).toBeCloseTo(4, 0);
  });

  test('show a jump that comes far too late', () => {
    const at = (time) => ({ model: still(`at ${time}: x = 2`), samples: 21 });
    expect(measureError(run(at(1.5), 'auto'), solveReference(at(1))).maxError).toBe(0.5);
  });

  test.each(['oral-doses', 'integrate-and-fire'])('fall with the order on %s', (name) => {
    const problem = { model: exampleText(name) };
    const reference = solveReference(problem);
    const [zeroth, first, free] = ['hmm0', 'hmm0+1', 'mgt'].map((scheme) => {
      const result = soundRun(problem, scheme);
      expect(result.events).toBe(reference.events);
      return measureError(result, reference).maxError;
    });
    expect(first).toBeLessThan(zeroth / 10);
    expect(free).toBeLessThan(first);
  });
});
