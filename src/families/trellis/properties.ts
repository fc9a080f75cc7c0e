/** What follows from the generators alone: distances, and the codes that are unfit for use. */
import { largest, range, sum } from "../../math/integer";
import { type Trellis, weight } from "./code";

function branchWeight({ labels, inverted }: Trellis, register: number): number {
  return weight(labels[register] ^ inverted);
}

/** The weight of the codeword of a lone 1: the one detour that is always open, even at a frame's start. */
export function impulseWeight({ generators }: Trellis): number {
  return sum(generators.map(weight));
}

/** The greatest weight of a path that leaves state 0 and runs for `memory` steps. */
export function openingWeight(trellis: Trellis): number {
  const { states, memory } = trellis;
  const pathWeight = (end: number): number =>
    sum(range(memory).map((back) => branchWeight(trellis, (end << (back + 1)) % (2 * states))));
  return largest(range(states).map(pathWeight));
}

/** The least weight of a path that leaves state 0 and returns to it. */
export function freeDistance(trellis: Trellis): number {
  const { states } = trellis;
  const distance = range(states).map(() => Infinity);
  distance[states / 2] = branchWeight(trellis, states);
  for (let changed = true; changed; ) {
    changed = false;
    for (const register of range(2 * states).filter((each) => each % states !== 0)) {
      const through = distance[register % states] + branchWeight(trellis, register);
      if (through >= distance[register >> 1]) continue;
      distance[register >> 1] = through;
      changed = true;
    }
  }
  return distance[0];
}

/** Of polynomials over GF(2). */
function gcd(a: number, b: number): number {
  if (a < b) return gcd(b, a);
  return b === 0 ? a : gcd(a ^ (b << (Math.clz32(b) - Math.clz32(a))), b);
}

/** True if an endless run of wrong inputs can have a codeword of finite weight (Massey and Sain). */
export function isCatastrophic(generators: readonly number[]): boolean {
  return weight(generators.reduce(gcd)) > 1;
}

/** True if two payloads share a tail-biting codeword: the generators have a factor of x^steps + 1 in common. */
export function losesRankTailBiting({ generators }: Trellis, steps: number): boolean {
  const common = generators.reduce(gcd);
  if (common === 1) return false;
  let power = 1;
  for (let step = 0; step < steps; step++) power = Math.min(power << 1, (power << 1) ^ common);
  return gcd(common, power ^ 1) > 1;
}
