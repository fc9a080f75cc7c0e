/** Directed frames for the search, as costs: the patterns on which Viterbi hardware goes wrong. */
import { range } from "../../math/integer";
import { type FrameKey, randomBits, randomWords, Stream } from "../../math/random";
import { codeword, type Trellis, terminate, trellisOf, weight } from "./code";
import type { Engine } from "./engine";

export interface Corner {
  readonly kind: string;
  readonly costs: Int32Array;
}

/** A cost from the code bit that was sent, a random word and the place in the frame. */
type Rule = (bit: number, random: number, place: number) => number;

/** Keeps directed frames apart from those of any SNR point. */
const DIRECTED_POINT = 0x7fffffff;
/** The most steps that one kind of frame may add, so that a vector set stays quick to simulate. */
const STEP_BUDGET = 2 ** 15;

export function directedKey(seed: number, frame: number): FrameKey {
  return { seed, point: DIRECTED_POINT, frame };
}

/** Inputs that take the register through each of its values once, by Martin's rule of preferring ones. */
function deBruijn(memory: number): number[] {
  const seen = new Set<number>();
  let state = 0;
  return range(2 << memory).map(() => {
    const input = seen.has((1 << memory) | state) ? 0 : 1;
    seen.add((input << memory) | state);
    state = ((input << memory) | state) >> 1;
    return input;
  });
}

/** Inputs whose path never meets state 0, and has few ones. Added to a codeword, it makes a close rival. */
function endlessDetour({ labels, inverted, memory }: Trellis, steps: number): Uint8Array {
  let state = 0;
  return Uint8Array.from(range(steps), () => {
    const [zero, one] = [state, (1 << memory) | state].map((register) => weight(labels[register] ^ inverted));
    const input = Number(state >> 1 === 0 || one < zero);
    state = ((input << memory) | state) >> 1;
    return input;
  });
}

export function searchCorners(engine: Engine, seed: number): { corners: Corner[]; missed: string[] } {
  const { code, plan } = engine;
  const { memory, states, k, termination } = code;
  const { min, max } = engine.costs;
  const corners: Corner[] = [];
  const missed: string[] = [];
  const add = (kind: string, rule: Rule, steps = code.steps, edit?: (inputs: Uint8Array) => void): void => {
    const key = directedKey(seed, corners.length);
    const sized = terminate(code, termination, steps);
    const inputs = randomBits(key, Stream.payload, sized.k);
    edit?.(inputs);
    const bits = codeword(sized, inputs);
    const random = randomWords(key, Stream.directed, bits.length);
    corners.push({ kind, costs: Int32Array.from(bits, (bit, i) => rule(bit, random[i], i)) });
  };
  const affordable = (count: number, steps: number = code.steps): number =>
    Math.min(count, 256, Math.ceil(STEP_BUDGET / (steps + 2 * plan.wrap)));

  const clean = (bit: number): number => (bit ? min : max);
  const anyCode = (_: number, random: number): number => min + (random % (max - min + 1));
  const weak = (_: number, random: number): number => (random % 3) - 1;
  const varied: Rule = (bit, random) => (bit ? -1 : 1) * (1 + (random % max));
  // A clean frame at full scale spreads the metrics as far as they can go.
  add("full-scale", clean);
  add("all-ties", () => 0);
  add("all-most-negative", () => min);
  add("all-most-positive", () => max);
  add("full-scale-errors", (bit, random) => clean(bit ^ Number(random % 12 === 0)));
  add("erasures", (bit, random) => (random % 2 ? 0 : clean(bit)));
  add("full-scale-noise", (_, random) => clean(random & 1));
  add("sparse", (_, random) => (random % 8 ? 0 : weak(0, random >>> 3)));
  // The first and last steps ask for a path that the termination may rule out.
  const fromEnd = (place: number): number => Math.min(place, code.steps * code.outputs - 1 - place);
  add("wrong-ends", (bit, random, place) =>
    fromEnd(place) < memory * code.outputs ? anyCode(bit, random) : clean(bit),
  );
  // Two paths tie from end to end, so the result shows where each traceback starts, however deep it is.
  const differs = codeword({ ...code, ...trellisOf(code.generators) }, endlessDetour(code, code.steps));
  for (const _ of range(2)) add("unmerged", (bit, _, place) => (differs[place] ? 0 : clean(bit)));

  // A fault in one ACS shows only if the decoded path runs through it, and wins there by little or by a tie.
  const tour = deBruijn(memory);
  const fresh = Math.max(1, k - memory);
  const tours = affordable(Math.ceil(tour.length / fresh));
  for (const part of range(tours)) {
    add("every-branch", varied, code.steps, (inputs) => {
      for (const i of inputs.keys())
        inputs[i] = tour[(part * fresh + i + tour.length - memory) % tour.length];
    });
  }
  if (k <= memory || tours * fresh < tour.length)
    missed.push("every-branch: the frame is too short for them all");
  for (const _ of range(Math.max(2, affordable(Math.ceil((24 * states) / k))))) {
    add("near-ties", weak);
    add("every-code", anyCode);
  }

  if (termination === "truncated" || termination === "continuous") {
    const steps = termination === "continuous" ? 2 * memory + 2 : code.steps;
    const count = affordable(states, steps);
    for (const i of range(count)) {
      // An odd stride visits every state, and spreads a smaller sample over all the bits.
      add("end-state", varied, steps, (inputs) => {
        for (const bit of range(memory)) inputs[steps - memory + bit] = ((i * 157) >> bit) & 1;
      });
    }
    if (count < states)
      missed.push(`end-state: frames this long end in only ${count} of the ${states} states`);
  }
  if (termination === "continuous") {
    const lengths = [1, 2, 3].flatMap((blocks) => [-1, 0, 1].map((more) => blocks * plan.depth + more));
    for (const steps of new Set([1, 2, ...lengths])) if (steps > 0) add("block-edge", anyCode, steps);
  }
  return { corners, missed };
}
