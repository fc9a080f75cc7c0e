import { constellationOf } from "../../channel/constellation";
import { entropyOf } from "../../channel/constellation-capacity";
import { SymbolLink } from "../../channel/symbol-link";
import { KeyError } from "../../errors";
import { sum } from "../../math/integer";
import { ErrorRateMetric } from "../../metrics/error-rate";
import type { Model } from "../../metrics/metric";
import type { Facts, Family, FileReader, System } from "../family";
import { iterativeDecoder } from "../iterative";
import { CONSTRUCTIONS } from "./analysis";
import { arithmeticOf } from "./arithmetic";
import { NbCode } from "./code/code";
import { frameDecoder, type NbLdpc } from "./decoders";
import { type NbSettings, nbLdpcSchema } from "./design";
import { checkNodeCore } from "./hardware/check-node";
import { decoderCore } from "./hardware/decoder";
import { kernelSource } from "./kernel";
import { scheduled } from "./model";
import { dftKernels } from "./nodes/dft";
import { emsKernels } from "./nodes/ems";
import { channelKernel } from "./nodes/symbol-node";
import { tuningOf } from "./tuning";

export function partsOf(settings: NbSettings, read: FileReader): NbLdpc {
  const { decoder } = settings;
  const code = new NbCode(settings.code, read);
  const { field } = code;
  const constellation = constellationOf(field.q, settings.channel, "channel.");
  const [bits, most] = [code.payloadBits / code.n, entropyOf(constellation)];
  if (bits >= most)
    throw new KeyError(
      "channel.modulation",
      `the mapping carries ${most.toFixed(2)} bits a symbol, and the code needs ${bits.toFixed(2)}. Use more points`,
    );
  const arithmetic = arithmeticOf(settings, field);
  const degree = Math.max(3, code.maxRowDegree);
  const skips = code.matrix.rows.some((row) => row.length < degree);
  const isDft = decoder.checkNode === "dft";
  const rule = isDft
    ? "DFT check nodes"
    : decoder.keep < field.q
      ? `extended min-sum with lists of ${decoder.keep}`
      : "min-sum";
  const origin = settings.code.standard === "beidou" ? "BeiDou" : "LDPC";
  return {
    title: `${origin} (${code.n},${code.payload.length}) over GF(${field.q}), ${decoder.schedule}, ${rule}`,
    settings,
    code,
    matrix: scheduled(code.matrix, decoder.schedule),
    arithmetic,
    link: new SymbolLink(code, constellation, settings.channel),
    channel: channelKernel(code, arithmetic),
    node: isDft
      ? dftKernels(field, arithmetic, skips)
      : emsKernels(field, arithmetic.message, decoder, skips),
    degree,
    skips,
  };
}

function factsOf({ code, link, arithmetic, settings }: NbLdpc): Facts {
  const { field, n, matrix, payload, maxColumnDegree, maxRowDegree } = code;
  return {
    n,
    k: payload.length,
    q: field.q,
    ...(field.polynomial ? { polynomial: field.polynomial } : {}),
    payloadBits: code.payloadBits,
    rate: link.rate,
    m: matrix.rows.length,
    rank: n - payload.length,
    edges: sum(matrix.rows.map((row) => row.length)),
    maxColumnDegree,
    maxRowDegree,
    payloadFirst: payload.every((column, i) => column === i),
    ...(settings.decoder.checkNode === "dft" ? { floor: arithmetic.floor } : {}),
  };
}

export const nbLdpc: Family<NbSettings> = {
  name: "nb-ldpc",
  schema: nbLdpcSchema,
  build(settings: NbSettings, read: FileReader): System {
    const parts = partsOf(settings, read);
    const { title, code, arithmetic, link } = parts;
    const isWhole = settings.hardware.block === "decoder";
    return {
      title,
      facts: factsOf(parts),
      formats: arithmetic.used,
      warnings: arithmetic.warnings,
      encoder: code,
      frameLengths: [arithmetic.takesLlrs ? code.codedBits : code.n * code.field.q],
      decoder: (model: Model) => iterativeDecoder(frameDecoder(parts, model)),
      metric: new ErrorRateMetric(
        link,
        (model) => frameDecoder(parts, model),
        settings.compare,
        settings.channel.snr,
        (model) => kernelSource(parts, model),
      ),
      hardware: isWhole ? "core" : "nodes",
      tuning: tuningOf(parts),
      core: () => (isWhole ? decoderCore(parts) : checkNodeCore(parts)),
    };
  },
  constructions: CONSTRUCTIONS,
};
