import type { FrameDecoder } from "../metrics/error-rate/trial";
import type { Decoder } from "./family";

/** An iterative decoder as `decode` shows it: the payload, whether the checks hold, and after how many iterations. */
export function iterativeDecoder(decoder: FrameDecoder): Decoder {
  return (samples) => {
    const { payload, accepted = false, iterations = 0 } = decoder.decide(samples);
    return { output: payload, status: { converged: accepted, iterations } };
  };
}
