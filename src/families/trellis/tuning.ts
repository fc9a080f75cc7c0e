/** What `optimize` and `diff` may vary in either family. */
import type { Change, Tuning } from "../family";
import type { Engine } from "./engine";

/** Unless the design fixes it, the metric takes the safe width of each input, and there is nothing to choose. */
export function searchTuning(engine: Engine, givenMetricBits?: number): Pick<Tuning, "signals" | "slips"> {
  const { depth, start } = engine.plan;
  const other = start === "zero" ? "best" : "zero";
  const windowed: Record<string, Change> = {
    "a traceback block one step too short": { "decoder.traceback": depth - 1 },
    "a traceback block one step too long": { "decoder.traceback": depth + 1 },
    [`a traceback that starts in ${other === "best" ? "the best state" : "state 0"}`]: {
      "decoder.start": other,
    },
  };
  return {
    signals: givenMetricBits === undefined ? ["input"] : ["input", "metric"],
    slips: {
      "path metrics one bit too narrow": { "formats.metric.bits": engine.metricBits - 1 },
      ...(depth < Infinity ? windowed : {}),
    },
  };
}
