/** A seeded source of random numbers: a Weyl sequence through MurmurHash3's finaliser. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x632be5ab);
  const next = () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const short = (value) => Number(value.toPrecision(3));
  const whole = (from, to) => from + Math.floor(next() * (to - from + 1));
  return {
    whole,
    chance: (share) => next() < share,
    between: (from, to) => short(from + (to - from) * next()),
    /** Even on a logarithmic scale, between two powers of ten. */
    decades: (from, to) => short(10 ** (from + (to - from) * next())),
    pick: (choices) => choices[whole(0, choices.length - 1)],
  };
}
