/** The native kernel's source for one design and model. */
import { awgnContext } from "../../channel/kernel";
import { render } from "../../hardware/render";
import type { Model } from "../../metrics/metric";
import { laneOf, trellisContext } from "../trellis/kernel";
import type { Viterbi } from "./decoders";

export function kernelSource({ settings, code, engine, input, hard }: Viterbi, model: Model): string {
  const { mother, payloadBits, codedBits, sent } = code;
  return render("viterbi/kernel.cpp", {
    awgn: awgnContext({
      settings: settings.channel,
      rate: payloadBits / codedBits,
      // Rounding down keeps an LLR's sign, however small it is.
      input: hard ? { ...input, rounding: "floor" } : input,
      columns: mother.steps * mother.outputs,
      sent,
    }),
    trellis: trellisContext(engine, model),
    fixed: model === "fixed",
    lane: model === "fixed" ? laneOf(engine) : "float",
    metricBits: engine.metricBits,
    payloadBits,
    hard,
  });
}
