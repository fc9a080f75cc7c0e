/** The search for the generators with the most shaping gain. */
import { setImmediate } from "node:timers/promises";
import { stringify } from "yaml";
import { z } from "zod";
import { range } from "../../math/integer";
import { randomWords } from "../../math/random";
import { addPair, type Estimate, emptyRatio, estimate } from "../../metrics/shaping-gain/estimate";
import { intervalText } from "../../metrics/shaping-gain/results";
import { secondMoment, uniformVector } from "../../metrics/shaping-gain/trial";
import type { ConstructContext, Constructed, Construction } from "../construction";
import { trellisOf } from "../trellis/code";
import { BLOCK_TERMINATIONS, MAX_MEMORY, planOf } from "../trellis/design";
import { isCatastrophic } from "../trellis/properties";
import { MAX_OUTPUTS } from "./design";
import { latticeOf } from "./lattice";
import { referenceQuantizer } from "./quantizers";

/** Each round keeps one candidate in this many. */
const THINNING = 3;
/** Coordinates that every candidate gets at least. Fewer would throw good codes out by chance. */
const FIRST_SAMPLES = 4000;
const CANDIDATE_STREAM = 16;

const options = z.strictObject({
  memory: z.int().min(1).max(MAX_MEMORY).describe("The constraint length less one."),
  outputs: z.int().min(2).max(MAX_OUTPUTS).default(2).describe("Generators: 2 for rate 1/2."),
  n: z.int().min(1).max(100_000).default(144).describe("Dimensions."),
  termination: z.enum(BLOCK_TERMINATIONS).default("zero-tail"),
  candidates: z.int().min(1).max(1e6).default(20_000).describe("A larger space is sampled at random."),
  samples: z.int().min(1000).max(1e9).default(1e6).describe("Coordinates behind each reported gain."),
  keep: z.int().min(1).max(100).default(5).describe("Codes to report."),
  seed: z.int().min(0).default(1).describe("Of the vectors, and of the sample of codes."),
});

type Options = z.infer<typeof options>;
type Generators = readonly number[];

/** Has the full memory, and is not catastrophic. */
function isProper(generators: Generators, memory: number): boolean {
  return generators[0] >> memory === 1 && generators.some((taps) => taps & 1) && !isCatastrophic(generators);
}

/** The order of the outputs does not change the gain, so only falling lists are made. */
function* fallingLists(length: number, most: number, least: number): Generator<Generators> {
  for (let taps = most; taps >= least; taps--) {
    if (length === 1) yield [taps];
    else for (const rest of fallingLists(length - 1, taps, 1)) yield [taps, ...rest];
  }
}

function candidatesOf({ memory, outputs, candidates, seed }: Options): { codes: Generators[]; all: boolean } {
  const most = (2 << memory) - 1;
  const codes: Generators[] = [];
  for (const generators of fallingLists(outputs, most, 1 << memory)) {
    if (isProper(generators, memory) && codes.push(generators) > candidates) break;
  }
  if (codes.length <= candidates) return { codes, all: true };
  const drawn = new Map<string, Generators>();
  for (let frame = 0; drawn.size < candidates; frame++) {
    const words = randomWords({ seed, point: 0, frame }, CANDIDATE_STREAM, outputs);
    const generators = Array.from(words, (word) => 1 + (word % most)).sort((a, b) => b - a);
    if (isProper(generators, memory)) drawn.set(generators.join(), generators);
  }
  return { codes: [...drawn.values()], all: false };
}

function gainOf(generators: Generators, given: Options, first: number, frames: number): Estimate {
  const lattice = latticeOf(trellisOf(generators), { ...given, scale: 1 }, "n");
  const quantize = referenceQuantizer(lattice, planOf(lattice.code, {}), "ideal");
  const gain = emptyRatio();
  for (let frame = first; frame < first + frames; frame++) {
    const vector = uniformVector(lattice, given.seed, frame);
    addPair(gain, 1, secondMoment(vector, quantize(vector), lattice.cellSide));
  }
  return estimate(gain);
}

/** Successive halving. The rivals of a round see the same vectors, and each round sees new ones. */
async function run(given: Options, { progress }: ConstructContext): Promise<Constructed> {
  const { n, termination, keep, samples } = given;
  const { codes, all } = candidatesOf(given);
  let first = 0;
  const ranked = async (
    field: Generators[],
    coordinates: number,
  ): Promise<(Estimate & { code: Generators })[]> => {
    const frames = Math.max(2, Math.ceil(coordinates / n));
    const results = [];
    for (const i of range(field.length)) {
      results.push({ code: field[i], ...gainOf(field[i], given, first, frames) });
      progress({
        label: `${field.length} codes`,
        fraction: (i + 1) / field.length,
        frames: (i + 1) * frames,
      });
      await setImmediate();
    }
    first += frames;
    return results.sort((a, b) => b.db - a.db);
  };
  let field = codes;
  while (field.length > keep) {
    const results = await ranked(
      field,
      Math.max(Math.min(samples, FIRST_SAMPLES), (samples * keep) / field.length),
    );
    field = results.slice(0, Math.max(keep, Math.ceil(field.length / THINNING))).map(({ code }) => code);
  }
  // Measured afresh, since the figures that chose the winners flatter them.
  const best = (await ranked(field, samples)).map(({ code, db, low, high }) => ({
    generators: code.map((taps) => taps.toString(8)),
    gain: db,
    low,
    high,
  }));

  const { generators, gain } = best[0];
  const design = { version: 1, family: "viterbi-quantizer", code: { generators, n, termination } };
  const rows = best.map((code) => [code.generators.join(","), code.gain.toFixed(4), intervalText(code)]);
  return {
    data: { ...given, candidates: codes.length, exhaustive: all, best },
    summary: [
      `Best of ${all ? "all" : "a random"} ${codes.length} codes: (${generators.join(",")}), ${gain.toFixed(4)} dB`,
      "Codes whose intervals overlap may change places; more --samples parts them.",
    ],
    tables: [{ title: "Shaping gain", header: ["generators", "gain (dB)", "95%"], rows }],
    files: { "design.yaml": stringify(design) },
  };
}

export const generatorSearch: Construction<Options> = {
  kind: "shaping-code",
  description: "search convolutional generators for the lattice with the most shaping gain",
  options,
  run,
};
