import { z } from "zod";
import {
  capacityLimit,
  capacityOf,
  entropyOf,
  unconstrainedLimit,
} from "../../../channel/constellation-capacity";
import { KeyError } from "../../../errors";
import { range } from "../../../math/integer";
import { csvText } from "../../../report/content";
import type { Construction } from "../../construction";
import { construction, mappingFlags, mappingOf, snrFlag } from "./options";

export const constellation: Construction = construction(
  "constellation",
  "the points that a field's symbols are sent as",
  mappingFlags,
  (options) => {
    const mapping = mappingOf(options);
    const { points } = mapping;
    const header = ["symbol", ...points[0].map((_, axis) => `x${axis + 1}`)];
    const entropy = entropyOf(mapping);
    return {
      data: {
        q: options.q,
        modulation: options.modulation,
        points: points.map((point) => (point.length === 1 ? point[0] : point)),
        entropy,
      },
      summary: [
        `Mean energy 1 for each channel use. Without noise it carries ${Number(entropy.toFixed(4))} bits a symbol.`,
      ],
      tables: [
        {
          title: "Points",
          header,
          rows: points.map((point, symbol) => [String(symbol), ...point.map((x) => x.toFixed(6))]),
        },
      ],
      files: { "points.csv": csvText([header, ...points.map((point, symbol) => [symbol, ...point])]) },
    };
  },
);

export const capacity: Construction = construction(
  "capacity",
  "what a constellation carries at an SNR, and the SNR that a rate needs",
  {
    ...mappingFlags,
    bits: z.number().min(1e-3).optional().describe("Bits a symbol whose SNR limit is wanted."),
    snr: snrFlag.optional(),
  },
  (options) => {
    const mapping = mappingOf(options);
    const { bits, snr } = options;
    const most = entropyOf(mapping);
    if (bits === undefined && snr === undefined) throw new KeyError("bits", "give it, or snr, or both");
    if (bits !== undefined && bits > most - 1e-4)
      throw new KeyError("bits", `the mapping carries less than ${Number(most.toFixed(4))}. Give fewer`);
    const limits =
      bits === undefined
        ? undefined
        : {
            bits,
            limit: capacityLimit(mapping, bits),
            unconstrainedLimit: unconstrainedLimit(mapping, bits),
          };
    const at = snr === undefined ? undefined : { snr, capacity: capacityOf(mapping, snr) };
    const around = range(21).map((i) => Math.round(limits?.limit ?? snr ?? 0) + i - 10);
    const gaussian = (db: number): number =>
      ((mapping.uses * mapping.dimensions) / 2) * Math.log2(1 + 10 ** (db / 10));
    return {
      data: { q: options.q, modulation: options.modulation, ...limits, ...at },
      summary: [
        ...(limits
          ? [
              `${bits} bits a symbol need an SNR of ${limits.limit.toFixed(2)} dB; Gaussian signals need ${limits.unconstrainedLimit.toFixed(2)} dB.`,
            ]
          : []),
        ...(at ? [`At an SNR of ${snr} dB it carries ${at.capacity.toFixed(4)} bits a symbol.`] : []),
      ],
      charts: {
        capacity: {
          title: "Capacity with equally likely symbols",
          xLabel: "SNR (dB)",
          yLabel: "bits a symbol",
          logY: false,
          level: bits,
          series: [
            { name: options.modulation, points: around.map((x) => ({ x, y: capacityOf(mapping, x) })) },
            { name: "Gaussian", points: around.map((x) => ({ x, y: gaussian(x) })) },
          ],
        },
      },
    };
  },
);
