/** `bittrue construct polar`: a frozen set, with files that a design can name. */
import { z } from "zod";
import { largest, range } from "../../math/integer";
import { type Chart, csvText, factsTable } from "../../report/content";
import type { ConstructContext, Constructed, Construction } from "../construction";
import { crcNamed, frozenSetOf } from "./code/plain";
import { defaultDesignSnr, predictedFer, reliabilities } from "./code/reliability";
import { onesIn } from "./code/transform";
import { CRC_NAMES, frozenSetKeys } from "./design";

const options = z.strictObject({
  ...frozenSetKeys,
  crc: z.enum(CRC_NAMES).default("none").describe("For a CRC of your own, add its bits to k."),
});

type Options = z.infer<typeof options>;

const lines = (values: readonly number[]): string => values.map((value) => `${value}\n`).join("");

function run(given: Options, { read }: ConstructContext): Constructed {
  const { n, k } = given;
  const crcBits = crcNamed(given.crc).bits;
  const { construction, designSnr, information, order, warnings } = frozenSetOf(given, crcBits, read, "");
  const used = new Set(information);
  const mask = range(n).map((index) => Number(used.has(index)));
  const frozen = range(n).filter((index) => !used.has(index));
  const minimumDistance = 2 ** (Math.log2(n) - largest(information.map((index) => onesIn(n - 1 - index))));

  // Whatever chose the set, the Gaussian approximation judges it.
  const centre = defaultDesignSnr("gaussian", n, k / n, information.length);
  const at = (snr: number): ReturnType<typeof reliabilities> => reliabilities("gaussian", n, k / n, snr);
  const predicted = range(7)
    .map((i) => centre + (i - 3) * (n > 2048 ? 0.25 : 0.5))
    .map((snr) => ({ snr, fer: predictedFer(at(snr), information) }));
  const { errorRates } = at(centre);
  const chart: Chart = {
    title: "Predicted FER under successive cancellation",
    xLabel: "Eb/N0 (dB)",
    yLabel: "FER",
    logY: true,
    series: [{ name: construction, points: predicted.map(({ snr, fer }) => ({ x: snr, y: fer })) }],
  };
  const facts = {
    n,
    k,
    crcBits,
    construction,
    ...(designSnr === undefined ? {} : { designSnr }),
    minimumDistance,
  };
  return {
    data: { ...facts, information, frozen, order, predicted, warnings },
    summary: warnings,
    tables: [
      factsTable("Frozen set", facts),
      {
        title: chart.title,
        header: ["Eb/N0", "FER"],
        rows: predicted.map(({ snr, fer }) => [snr.toFixed(2), fer.toExponential(2)]),
      },
    ],
    charts: { predicted: chart },
    files: {
      "information.txt": lines(information),
      "frozen.txt": lines(frozen),
      "mask.txt": `${mask.join("")}\n`,
      ...(order ? { "order.txt": lines(order) } : {}),
      "channels.csv": csvText([
        ["index", "information", `error rate at ${centre} dB`],
        ...range(n).map((index) => [index, mask[index], Number(errorRates[index].toPrecision(4))]),
      ]),
    },
  };
}

export const frozenSetConstruction: Construction<Options> = {
  kind: "polar",
  description: "a polar code's frozen set, and its predicted error rate",
  options,
  run,
};
