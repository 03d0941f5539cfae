/** Classical RK4 with fixed steps, in plain JavaScript. It shares no code and no error control with the engine. */
export const SAMPLES = 21;
const MAX_STEPS = 4e6;

function ratesOf({ variables }) {
  const names = variables.map(({ name }, i) => `${name} = state[${i}]`).join(', ');
  const rates = variables.map(({ rate }, i) => `out[${i}] = ${rate};`).join('\n');
  return new Function('s', 'state', 'out', `const { sin } = Math, ${names};\n${rates}`);
}

/** Steps are graded towards the start and each kick, where the layers are. A kick comes halfway between two samples. */
function march(draw, rates, stepsPerSample) {
  const size = draw.variables.length;
  const state = Float64Array.from(draw.variables, ({ start }) => start);
  const [k1, k2, k3, k4, point, lost] = Array.from({ length: 6 }, () => new Float64Array(size));
  const sizes = state.map(Math.abs);
  const samples = [state.slice()];
  const gap = draw.span / (SAMPLES - 1);
  const stage = (time, reach, slope, out) => {
    for (let i = 0; i < size; i++) point[i] = state[i] + reach * slope[i];
    rates(time + reach, point, out);
  };
  const { kicks } = draw;
  for (let half = 0; half < 2 * (SAMPLES - 1); half++) {
    const isKicked =
      kicks && half >= 2 * kicks.first + 1 && (half - 2 * kicks.first - 1) % (2 * kicks.period) === 0;
    if (isKicked) state[kicks.variable] = kicks.factor * state[kicks.variable] + kicks.added;
    const isLayer = half === 0 || isKicked;
    const steps = Math.ceil((isLayer ? 4 : 0.5) * stepsPerSample);
    const timeAt = (step) => (gap / 2) * (half + (step / steps) ** (isLayer ? 3 : 1));
    for (let step = 0, time = timeAt(0); step < steps; step++) {
      const next = timeAt(step + 1);
      const length = next - time;
      rates(time, state, k1);
      stage(time, length / 2, k1, k2);
      stage(time, length / 2, k2, k3);
      stage(time, length, k3, k4);
      for (let i = 0; i < size; i++) {
        const change = (length / 6) * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]) + lost[i];
        const sum = state[i] + change;
        lost[i] = change - (sum - state[i]);
        state[i] = sum;
        sizes[i] = Math.max(sizes[i], Math.abs(sum));
      }
      time = next;
    }
    if (half % 2 === 1) samples.push(state.slice());
  }
  return { samples, sizes };
}

/** The largest difference from the oracle's samples, as a share of each variable's largest size. */
export function distanceFrom({ samples, sizes }, valueAt) {
  const gaps = samples.flatMap((state, sample) =>
    Array.from(state, (value, i) => {
      const gap = Math.abs(valueAt(sample, i) - value);
      return gap === 0 ? 0 : gap / sizes[i];
    }),
  );
  return Math.max(...gaps);
}

/** Halves the step until Richardson's check shows the wanted accuracy. Nothing if that takes too many steps. */
export function oracle(draw, accuracy) {
  const rates = ratesOf(draw);
  // Even, since each half of a gap takes whole steps, and doubling must halve them all.
  let steps = 2 * Math.ceil((draw.span * draw.fastest) / (4 * SAMPLES));
  for (let coarse = march(draw, rates, steps); (steps *= 2) * SAMPLES < MAX_STEPS;) {
    const fine = march(draw, rates, steps);
    if (distanceFrom(fine, (sample, i) => coarse.samples[sample][i]) < accuracy) return fine;
    coarse = fine;
  }
  return undefined;
}
