/** Bits needed to hold every value from 0 to `max`. At least one, since no wire is zero bits wide. */
export function bitsFor(max: number): number {
  let bits = 1;
  while (2 ** bits <= max) bits++;
  return bits;
}

/** The remainder that is never negative. */
export function mod(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

/** In rising order. */
export function divisors(value: number): number[] {
  return range(value + 1).filter((d) => d > 0 && value % d === 0);
}

/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** The largest value, or `floor` if none is above it. Spreading into Math.max fails on long lists. */
export function largest(values: Iterable<number>, floor: number = 0): number {
  let best = floor;
  for (const value of values) if (value > best) best = value;
  return best;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
