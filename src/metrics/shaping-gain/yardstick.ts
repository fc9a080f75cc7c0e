/** Judges formats by the gain that they lose against the float model, on the same vectors. */
import { InputError } from "../../errors";
import type { Measurer, Yardstick } from "../metric";

/**
 * Coordinates for a loss of 1 dB. The spread of a paired loss grows as its root, so a smaller one takes more
 * in proportion. These know it to about 10%, 4% and 2%.
 */
const SAMPLES = { rough: 2000, close: 16_000, confirming: 64_000 } as const;
const MOST_SAMPLES = 100_000_000;

/** `framesFor` gives the vectors that hold so many coordinates. */
export async function shapingYardstick(
  budget: number,
  target: number | undefined,
  reference: Measurer,
  framesFor: (samples: number) => number,
): Promise<Yardstick> {
  if (target !== undefined)
    throw new InputError("target: a shaping gain has no error rate. Leave --target out.");
  const [rough, close, confirming] = Object.values(SAMPLES).map((samples) =>
    framesFor(Math.min(MOST_SAMPLES, samples / budget)),
  );
  const gainOf = async (measure: Measurer, model: "fixed" | "float", maxFrames: number): Promise<number> =>
    Number((await measure({ models: [model], maxFrames })).gains?.[model]);
  const float = {
    rough: await gainOf(reference, "float", rough),
    close: await gainOf(reference, "float", close),
  };
  return {
    where: "",
    estimate: async (candidate: Measurer, closely: boolean) =>
      (closely ? float.close : float.rough) - (await gainOf(candidate, "fixed", closely ? close : rough)),
    // There is no SNR to raise.
    floor: async () => undefined,
    confirmation: () => ({ models: ["fixed", "float"], maxFrames: confirming }),
  };
}
