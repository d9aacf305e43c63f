// Seeded noisy signals. Each but the random walk has the true mean 0.

/** Gives standard normal numbers, by the Box-Muller transform of a hashed counter. */
export function normals(seed) {
  const hash = (word) => {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return twice ^ (twice >>> 16);
  };
  const key = hash(seed + 1);
  let counter = 0;
  const uniform = () => ((hash(hash(++counter) ^ key) >>> 0) + 0.5) / 2 ** 32;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** First-order autoregressive noise with variance 1. */
function noise(memory, seed) {
  const normal = normals(seed);
  let value = normal();
  return () => {
    value = memory * value + Math.sqrt(1 - memory ** 2) * normal();
    return value;
  };
}

const shaped = (memory, shape) => (seed) => {
  const next = noise(memory, seed);
  let t = 0;
  return () => shape(next(), t++);
};

/** Each takes a seed, and returns a function that gives the next sample. */
export const SIGNALS = {
  white: shaped(0, (x) => x),
  correlated: shaped(0.9, (x, t) => x + 10 * Math.exp(-t / 100)),
  sluggish: shaped(0.99, (x, t) => x + 10 * Math.exp(-t / 500)),
  periodic: shaped(0.9, (x, t) => 0.3 * x + 1.35 * Math.sin(t / 32) + 5 * Math.exp(-t / 300)),
};

/** A slow wander under fast noise. It shows what a margin cannot know. */
export function hiddenMode(seed) {
  const [fast, slow] = [noise(0, seed), noise(0.999, -2 - seed)];
  return () => fast() + 0.3 * slow();
}

/** Its steps are so small that only their correlation can keep a margin of 0.2 from being met. */
export function randomWalk(seed) {
  const normal = normals(seed);
  let value = 0;
  return () => {
    value += 0.01 * normal();
    return value;
  };
}

export function samplesFrom(next, length) {
  return Array.from({ length }, () => next());
}
