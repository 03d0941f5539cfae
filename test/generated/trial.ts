import { solve } from '../../src-worker/index.js';
import { parseScheme } from '../../src-worker/run/schemes.js';
import { FAMILIES } from './families.js';
import { SAMPLES, distanceFrom, oracle } from './oracle.js';
import { randomSource } from './random.js';

export const SCHEMES = ['auto', 'radau', 'rk8', 'mgt', 'imex'];
/** A run that gives no warning is within this many tolerances of each variable's size. */
const ALLOWED = 1000;

/** Events that scale a variable and add to it. Their first time and their period count gaps between samples. */
const kicksOf = ({ variables }, random) => ({
  variable: random.whole(0, variables.length - 1),
  factor: random.pick([1, 0.5, 0]),
  added: random.between(0.05, 0.4),
  first: random.whole(0, 6),
  period: random.whole(3, 9),
  form: random.pick(['every', 'at', 'when', 'after']),
});

function eventLines({ kicks, variables, span }, { units, tick, start }) {
  const { variable, factor, added, form } = kicks;
  const [first, period] = [kicks.first + 0.5, kicks.period].map(
    (gaps) => (gaps * span * tick) / (SAMPLES - 1),
  );
  const name = `${variables[variable].name}_`;
  const kick = `${name} = ${factor}*${name} + ${added * units[variable]}`;
  if (form === 'every') return [`every ${period} from ${start + first}: ${kick}`];
  if (form === 'at')
    return [`at ${Array.from({ length: 7 }, (_, n) => start + first + n * period)}: ${kick}`];
  const delay = form === 'after' ? Math.min(first, period) / 2 : 0;
  return [
    `clock' = 1; clock(0) = ${period - first + delay}`,
    `when clock >= ${period}: clock = clock - ${period}`,
    `when clock >= ${period} after ${delay}: ${kick}`,
  ];
}

/** The model's text, with each variable in a unit of its own, and time in its own unit from its own start. */
function disguised(draw, random) {
  const { variables, span } = draw;
  const isRescaled = random.chance(0.5);
  const units = variables.map(() => (isRescaled ? random.decades(-9, 9) : 1));
  const tick = random.chance(0.3) ? 2 ** random.whole(-20, 20) : 1;
  const start = random.chance(0.4) ? tick * random.pick([-3, 10, 1000]) : 0;
  const namesFast = random.chance(0.7);
  const lines = variables.flatMap(({ name, rate, start, isFast }, i) => [
    `${name} = ${name}_/${units[i]}`,
    `${name}_' = ${units[i] / tick}*(${rate})`,
    `${name}_(0) = ${start * units[i]}`,
    ...(isFast && namesFast ? [`fast ${name}_`] : []),
  ]);
  if (random.chance(0.4)) {
    draw.kicks = kicksOf(draw, random);
    lines.push(...eventLines(draw, { units, tick, start }));
  }
  return [`s = (t - ${start})/${tick}`, ...lines, `time ${start}..${start + span * tick}`].join('\n');
}

/** Draws a model from a seed, and judges each scheme on it: `right`, `warned`, `failed` or `wrong`. */
export function trial(seed, schemes = SCHEMES) {
  const random = randomSource(seed);
  const family = Object.keys(FAMILIES)[seed % Object.keys(FAMILIES).length];
  const draw = FAMILIES[family](random);
  const tol = random.pick([1e-5, 1e-6, 1e-8, 1e-8, 1e-10]);
  const model = disguised(draw, random);
  const truth = oracle(draw, 30 * tol);
  const applies = (scheme) => !parseScheme(scheme).row.needsFastVariables || /^fast /m.test(model);
  const runs = (truth ? schemes.filter(applies) : []).map((scheme) => {
    const result = solve({ model, samples: SAMPLES }, { scheme, tol });
    // Where the scales are too close, mgt says so and solves the full system, which must still be right.
    const cause = (
      result.failure ?? result.warnings.find(({ cause }) => !cause.includes('solved the full system'))
    )?.cause;
    if (cause) return { scheme, outcome: result.failure ? 'failed' : 'warned', cause };
    const columns = draw.variables.map(
      ({ name }) => result.series.columns.find((column) => column.name === name).values,
    );
    const tolerances = distanceFrom(truth, (sample, i) => columns[i][sample]) / tol;
    return {
      scheme,
      outcome: tolerances <= ALLOWED ? 'right' : 'wrong',
      tolerances,
      steps: result.cost.steps,
    };
  });
  return { seed, family, tol, model, runs };
}
