/** The flags that this family's constructions share. */
import { z } from "zod";
import { type Constellation, constellationOf, type MappingSettings } from "../../../channel/constellation";
import { KeyError } from "../../../errors";
import { GaloisField } from "../../../math/galois";
import type { Construction } from "../../construction";
import { type Distribution, designRate, distributionOf } from "../code/ensemble";
import { fieldSize, mappingKeys } from "../design";
import type { Degrees } from "./evolution";
import type { Setting } from "./messages";

export const mappingFlags = {
  q: fieldSize,
  modulation: mappingKeys.modulation.unwrap().default("pam").describe("How a symbol is sent."),
  points: z.array(z.number().min(-1e6).max(1e6)).max(256).optional().describe("For custom: the amplitudes."),
  shares: mappingKeys.shares,
};

export const snrFlag = z.number().min(-40).max(80).describe("Signal power over noise power, in dB.");
export const seedFlag = z.int().min(0).default(1).describe("Seed of the random numbers.");

const PAIRS = /^\s*\d+\s*:\s*[\d.e-]+\s*(,\s*\d+\s*:\s*[\d.e-]+\s*)*$/;
const shares = (whose: string): z.ZodString =>
  z
    .string()
    .regex(PAIRS, "write degree:share pairs, as in 2:0.4,3:0.6")
    .describe(`The share of edges at each ${whose} degree, as in 2:0.4,3:0.6.`);

export const degreeFlags = { lambda: shares("symbol"), rho: shares("check") };

/** Costs in one estimate, by default and at most. */
const [USUAL_COSTS, MOST_COSTS] = [2 ** 18, 2 ** 24];

export const samplingFlags = {
  samples: z
    .int()
    .min(100)
    .optional()
    .describe(`Messages in each estimate. Default: ${USUAL_COSTS} / q, and at least 4096.`),
  seed: seedFlag,
};

export function parseDistribution(text: string, key: string): Distribution {
  const pairs = text.split(",").map((pair) => pair.split(":").map(Number));
  if (
    new Set(pairs.map(([degree]) => degree)).size < pairs.length ||
    pairs.some(([, share]) => !(share >= 0))
  )
    throw new KeyError(key, "give each degree once, with a share from 0 to 1");
  return distributionOf(Object.fromEntries(pairs), key);
}

export function degreesOf(options: { lambda: string; rho: string }): Degrees {
  const [lambda, rho] = [parseDistribution(options.lambda, "lambda"), parseDistribution(options.rho, "rho")];
  if (designRate(lambda, rho) <= 0)
    throw new KeyError("rho", "the design rate is not above 0. Raise the check degrees");
  return { lambda, rho };
}

export function mappingOf(options: MappingSettings & { q: number }): Constellation {
  return constellationOf(options.q, options);
}

export function settingOf(
  options: MappingSettings & { q: number; seed: number; samples?: number },
  snr: number,
): Setting {
  const { q, seed, samples = Math.max(4096, Math.ceil(USUAL_COSTS / q)) } = options;
  if (samples * q > MOST_COSTS)
    throw new KeyError("samples", `give at most ${Math.floor(MOST_COSTS / q)} for this field`);
  return { field: new GaloisField(q), constellation: mappingOf(options), snr, seed, samples };
}

/** Lets the flags give `run` its type. */
export function construction<Shape extends z.ZodRawShape>(
  kind: string,
  description: string,
  flags: Shape,
  run: Construction<z.infer<z.ZodObject<Shape>>>["run"],
): Construction {
  return { kind, description, options: z.strictObject(flags), run };
}
