import type { Change, Tuning } from "../family";
import { searchTuning } from "../trellis/tuning";
import type { ViterbiQuantizer } from "./quantizers";

export function tuningOf({ engine, input, settings }: ViterbiQuantizer): Tuning {
  const keepingRange = {
    // A shaping gain is measured within one period, so it cannot tell how much range the user needs.
    following(change: Change): Change {
      const bits = Number(change["formats.input.bits"] ?? input.bits);
      return { "formats.input.frac": input.frac + bits - input.bits };
    },
  };
  return { ...searchTuning(engine, settings.formats.metric.bits), ...keepingRange, moves: () => [] };
}
