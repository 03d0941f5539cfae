/**
 * Families of random stiff models. A draw has `variables`, each with a `name`, a `rate` and a `start`, and a `span`.
 * Rates are written in what the model language and JavaScript have in common, with `s` for the time since the start.
 * `fastest` bounds the Jacobian's eigenvalues, for the oracle's first step.
 */
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const zeroOr = (random, value) => (random.chance(0.6) ? 0 : value);

/** Pendulums and light, damped masses on springs, most of them at rest. */
function mechanicalChain(random) {
  const count = random.whole(2, 5);
  const springs = times(count - 1, () => random.between(0.2, 1.5));
  const speeds = times(count, (i) => (i === 0 || random.chance(0.3) ? 1 : random.decades(1.5, 4)));
  const variables = speeds.flatMap((speed, i) => {
    const own = speed === 1 ? `sin(q${i})` : `${random.between(0.2, 1)}*q${i} - q${i}*q${i}*q${i}`;
    const pulls = [i - 1, i + 1]
      .filter((j) => j >= 0 && j < count)
      .map((j) => ` + ${springs[Math.min(i, j)]}*(q${j} - q${i})`);
    const damping = speed === 1 ? random.between(0.02, 0.3) : random.between(0.3, 2);
    return [
      {
        name: `q${i}`,
        rate: `${speed}*p${i}`,
        start: i === 0 ? random.between(0.3, 1.5) : zeroOr(random, 0.2),
      },
      { name: `p${i}`, rate: `${speed}*(-${own}${pulls.join('')} - ${damping}*p${i})`, start: 0 },
    ].map((variable) => ({ ...variable, isFast: speed > 1 }));
  });
  return { variables, span: random.between(3, 12), fastest: 3 * Math.max(...speeds) };
}

/** Damped rotations about centres that slow variables move. */
function fastRotations(random) {
  const speeds = times(random.whole(1, 3), () => random.decades(2, 3.7));
  const pairs = speeds.flatMap((speed, i) => {
    const damping = random.decades(-1.7, 0);
    const [du, dv] = [
      `(u${i} - ${random.pick(['x', 'x*z', 'sin(x)', '0'])})`,
      `(v${i} - ${random.pick(['z', '0'])})`,
    ];
    return [
      { name: `u${i}`, rate: `${speed}*(-${damping}*${du} - ${dv})`, start: zeroOr(random, 1), isFast: true },
      { name: `v${i}`, rate: `${speed}*(${du} - ${damping}*${dv})`, start: 0, isFast: true },
    ];
  });
  const back = speeds
    .map((_, i) => ` + ${random.between(-0.2, 0.2)}*${random.pick(['u', 'v'])}${i}`)
    .join('');
  const slow = [
    { name: 'x', rate: `z - 0.1*x`, start: random.between(0.5, 1.5) },
    { name: 'z', rate: `-x - 0.3*z*z*z${back}`, start: zeroOr(random, 1) },
  ];
  return { variables: [...slow, ...pairs], span: random.between(2, 8), fastest: 1.5 * Math.max(...speeds) };
}

/** Each stage amplifies those before it, so the Jacobian is far from normal. */
function forcedCascade(random) {
  const speeds = times(random.whole(3, 9), () =>
    random.chance(0.4) ? random.decades(-0.5, 0.5) : random.decades(2, 4),
  );
  const variables = speeds.map((speed, i) => {
    const sources = i === 0 ? [`sin(${random.between(0.5, 6)}*s)`] : [`y${i - 1}`];
    if (i > 1 && random.chance(0.4)) sources.push(`y${random.whole(0, i - 2)}`);
    const inputs = sources.map((source) => `${random.pick([1, -1]) * random.decades(-0.5, 1.5)}*${source}`);
    const rate = `${speed}*(${inputs.join(' + ')} - y${i})`;
    return { name: `y${i}`, rate, start: random.chance(0.85) ? 0 : 1, isFast: speed > 10 };
  });
  return { variables, span: random.between(2, 10), fastest: Math.max(10, ...speeds) };
}

/** Conversions, bindings and catalyses that make no matter, with a few sources and sinks. */
function massAction(random) {
  const count = random.whole(3, 8);
  const terms = times(count, () => []);
  let fastest = 10;
  const react = (from, to, constant) => {
    const flux = [constant, ...from.map((i) => `c${i}`)].join('*');
    for (const i of from) terms[i].push(`- ${flux}`);
    for (const i of to) terms[i].push(`+ ${flux}`);
    fastest += from.length * constant;
  };
  for (let reaction = random.whole(count, 2 * count); reaction > 0; reaction--) {
    const [a, b, c] = times(3, () => random.whole(0, count - 1));
    const constant = () => (random.chance(0.3) ? random.decades(2, 3.7) : random.decades(-1, 0.7));
    const [from, to] = random.pick([
      [[a], [b]],
      [[a, b], [c]],
      [
        [a, b],
        [b, c],
      ],
      [[a], []],
    ]);
    react(from, to, constant());
    if (from.length === to.length && random.chance(0.5)) react(to, from, constant());
  }
  if (random.chance(0.4)) react([], [random.whole(0, count - 1)], random.decades(-2, -0.5));
  const variables = terms.map((own, i) => ({
    name: `c${i}`,
    rate: `0 ${own.join(' ')}`,
    start: i < 2 ? random.between(0.2, 1.5) : zeroOr(random, random.decades(-3, 0)),
    isFast: i > 1 && random.chance(0.3),
  }));
  return { variables, span: random.between(2, 10), fastest };
}

/** A population, alone or with a latent stage, that a season drives through a deep trough and back. */
function deepTrough(random) {
  const depth = random.decades(1, 2.2);
  const growth = `${depth}*(-sin(s) - n)`;
  const latent = 4 * depth;
  const stages = random.chance(0.5)
    ? [{ name: 'n', rate: `n*${growth}`, start: 0.5 }]
    : [
        { name: 'n', rate: `${latent}*(e - n)`, start: 0.5 },
        { name: 'e', rate: `${latent}*(n - e) + n*${growth}`, start: zeroOr(random, 0.5) },
      ];
  const variables = [
    ...stages,
    { name: 'p', rate: `${random.decades(1, 3)}*(n/(0.3 + n) - p)`, start: 0, isFast: true },
  ];
  return { variables, span: random.between(6.5, 7.5), fastest: 1000 + 3 * latent };
}

export const FAMILIES = { mechanicalChain, fastRotations, forcedCascade, massAction, deepTrough };
