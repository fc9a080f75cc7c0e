import { z } from "zod";
import { commonKeys, formatSchema, vectorsSchema } from "../../design/schema";
import { shapingGainSchema } from "../../metrics/shaping-gain";
import { BLOCK_TERMINATIONS, generatorsSchema, metricSchema, searchSchema } from "../trellis/design";

export const MAX_OUTPUTS = 4;
export const MAX_INPUT_BITS = 31;

export const quantizerSchema = z.strictObject({
  ...commonKeys,
  family: z.literal("viterbi-quantizer"),
  code: z.strictObject({
    generators: generatorsSchema(MAX_OUTPUTS),
    n: z.int().min(1).describe("Dimensions: a multiple of the number of generators."),
    termination: z.enum(BLOCK_TERMINATIONS).default("zero-tail"),
    scale: z
      .int()
      .min(1)
      .max(2 ** 20)
      .default(1)
      .describe("K: the lattice is K times C + 2Z^n."),
    codingLattice: z
      .string()
      .optional()
      .describe("For shape and index: a file with a lower-triangular generator matrix. Default: Z^n."),
  }),
  decoder: searchSchema,
  formats: z.strictObject({ input: formatSchema(2, MAX_INPUT_BITS), metric: metricSchema }).prefault({}),
  compare: shapingGainSchema,
  vectors: vectorsSchema,
});

export type QuantizerSettings = z.infer<typeof quantizerSchema>;
