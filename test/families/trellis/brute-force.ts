/** A second encoder, written as a convolution, and searches over all its codewords. */

export function convolve(generators: string[], payload: ArrayLike<number>, termination: string, start = 0) {
  const length = Math.max(...generators.map((octal) => parseInt(octal, 8).toString(2).length));
  const taps = generators.map((octal) => parseInt(octal, 8).toString(2).padStart(length, "0"));
  const k = payload.length;
  const input = (t: number) => {
    if (termination === "tail-biting") return payload[(t + 8 * k) % k];
    return t < 0 ? (start >> (-t - 1)) & 1 : (payload[t] ?? 0);
  };
  const steps = termination === "zero-tail" ? k + length - 1 : k;
  return Array.from({ length: steps }, (_, t) =>
    taps.map((row) => [...row].reduce((bit, tap, delay) => bit ^ (Number(tap) & input(t - delay)), 0)),
  ).flat();
}

/** Every payload with its codeword. A continuous stream may also start in any state. */
export function codebook(generators: string[], k: number, termination: string, memory: number) {
  const starts = termination === "continuous" ? 2 ** memory : 1;
  return Array.from({ length: starts * 2 ** k }, (_, index) => {
    const payload = Array.from({ length: k }, (_, i) => (index >> i) & 1);
    return { payload, word: convolve(generators, payload, termination, index >> k) };
  });
}

/** A frame with `extra` of its own values before and after it, as if it went round and round. */
export const unrolled = (values: number[], extra: number) =>
  Array.from(
    { length: values.length + 2 * extra },
    (_, i) => values[(i + extra * (values.length - 1)) % values.length],
  );

export const costOf = (word: ArrayLike<number>, llrs: ArrayLike<number>) =>
  Array.from(word).reduce((total, bit, i) => total + bit * llrs[i], 0);

export const distance = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((total, value, i) => total + (value - b[i]) ** 2, 0);

export function least<T>(items: T[], score: (item: T) => number) {
  const scores = items.map(score);
  return items[scores.indexOf(Math.min(...scores))];
}

/** Numbers in (-1, 1) that do not tie. */
export function noise(seed: number, count: number) {
  let state = (seed * 7919 + 12345) % 2147483647;
  return Array.from({ length: count }, () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  });
}
