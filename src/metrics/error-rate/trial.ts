/** The worker's side: frames through the models. */
import type { Link } from "../../channel/link";
import type { Quantizer } from "../../fixed/format";
import type { Model } from "../metric";

export interface Decision {
  readonly payload: Uint8Array;
  /** The decoder's own verdict, from a syndrome or a CRC. Absent if it has none. */
  readonly accepted?: boolean;
  readonly iterations?: number;
}

export interface FrameDecoder {
  decide(samples: Float64Array): Decision;
  /** The quantizer of each signal, for its saturation count. Empty for an unquantized model. */
  readonly signals: Readonly<Record<string, Quantizer>>;
}

export interface Job {
  readonly seed: number;
  readonly snr: number;
  readonly first: number;
  readonly count: number;
  readonly models: readonly Model[];
}

/** The places in one frame's record. Overflows and samples of each signal follow, in pairs. NaN is "none". */
export const Field = { bitErrors: 0, accepted: 1, iterations: 2, signals: 3 } as const;

/** Records are kept frame by frame, so that a point can stop at the same frame whatever the job size. */
export interface Records {
  readonly signals: readonly string[];
  readonly width: number;
  readonly values: Float64Array;
}

/** One entry for each of the job's models. */
export type Batch = readonly Records[];

export function simulate(job: Job, link: Link, decoders: readonly FrameDecoder[]): Batch {
  const batch = decoders.map((decoder): Records => {
    const signals = Object.keys(decoder.signals);
    const width = Field.signals + 2 * signals.length;
    return { signals, width, values: new Float64Array(width * job.count) };
  });
  for (let i = 0; i < job.count; i++) {
    const { payload, samples } = link.frame(job.seed, job.snr, job.first + i);
    decoders.forEach((decoder, m) => {
      const quantizers = Object.values(decoder.signals);
      for (const quantizer of quantizers) quantizer.clear();
      const decision = decoder.decide(samples);
      let bitErrors = 0;
      for (let bit = 0; bit < payload.length; bit++) if (payload[bit] !== decision.payload[bit]) bitErrors++;
      const counts = quantizers.flatMap((quantizer) => [quantizer.overflows, quantizer.samples]);
      const record = [bitErrors, Number(decision.accepted), Number(decision.iterations), ...counts];
      batch[m].values.set(record, i * batch[m].width);
    });
  }
  return batch;
}
