import { awgnLink } from "../../channel/link";
import { ErrorRateMetric } from "../../metrics/error-rate";
import type { Model } from "../../metrics/metric";
import type { Facts, Family, FileReader, System } from "../family";
import { iterativeDecoder } from "../iterative";
import { arithmeticOf } from "./arithmetic";
import { codeOf } from "./code/code";
import { maxColumnDegree, maxRowDegree } from "./code/matrix";
import { frameDecoder, type Ldpc } from "./decoders";
import { type LdpcSettings, ldpcSchema } from "./design";
import { graphOf } from "./graph";
import { ldpcCore } from "./hardware";
import { encoderCore } from "./hardware/encoder";
import { kernelSource } from "./kernel";
import { tuningOf } from "./tuning";

export function partsOf(settings: LdpcSettings, read: FileReader): Ldpc {
  const arithmetic = arithmeticOf(settings);
  const code = codeOf(settings, read);
  const { rule, schedule } = settings.decoder;
  const title = `${code.source.title} (${code.codedBits},${code.payloadBits}), ${schedule} ${rule.replace(/-min/, " min")}`;
  return { title, settings, code, graph: graphOf(code.source, settings.hardware.lanes), arithmetic };
}

function factsOf({ code }: Ldpc): Facts {
  const { matrix, structure, length } = code.source;
  return {
    n: length ?? matrix.n,
    k: code.payloadBits,
    transmitted: code.codedBits,
    rate: code.payloadBits / code.codedBits,
    fillers: code.fillers.length,
    columns: matrix.n,
    m: matrix.m,
    rank: code.rank,
    edges: matrix.columns.length,
    maxColumnDegree: maxColumnDegree(matrix),
    maxRowDegree: maxRowDegree(matrix),
    z: structure.z,
    payloadFirst: code.payload.every((bit, i) => bit === i),
  };
}

export const ldpc: Family<LdpcSettings> = {
  name: "ldpc",
  schema: ldpcSchema,
  build(settings: LdpcSettings, read: FileReader): System {
    const parts = partsOf(settings, read);
    const { title, code, arithmetic } = parts;
    const { input, message, posterior } = arithmetic;
    // A code that has no encoder core is refused now, where the error can name the line.
    if (settings.hardware.block === "encoder") encoderCore(parts);
    const link = awgnLink(code, settings.channel);
    return {
      title,
      facts: factsOf(parts),
      formats: { input, message, posterior },
      warnings: [...(code.source.warnings ?? []), ...arithmetic.warnings],
      encoder: code,
      frameLengths: [...new Set([code.codedBits, code.source.matrix.n])],
      decoder: (model: Model) => iterativeDecoder(frameDecoder(parts, model)),
      metric: new ErrorRateMetric(
        link,
        (model) => frameDecoder(parts, model),
        settings.compare,
        settings.channel.snr,
        (model) => kernelSource(parts, model),
      ),
      hardware: "core",
      core: () => (settings.hardware.block === "encoder" ? encoderCore(parts) : ldpcCore(parts, link)),
      tuning: tuningOf(parts),
    };
  },
};
