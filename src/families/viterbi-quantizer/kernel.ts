/** The native kernel's source for one design and model. */
import { cppName, render } from "../../hardware/render";
import type { Model } from "../../metrics/metric";
import { labelOf } from "../../metrics/shaping-gain/trial";
import { laneOf, trellisContext } from "../trellis/kernel";
import { type Datapath, sweptDatapaths } from "./quantizers";

export function kernelSource(own: Datapath, model: Model): string {
  const entry = ({ spacing, engine }: Datapath, frac?: number): object => ({
    label: labelOf(frac),
    spacing,
    metricBits: engine.metricBits,
    lane: laneOf(engine),
  });
  return render("viterbi-quantizer/kernel.cpp", {
    trellis: trellisContext(own.engine, model),
    fixed: model === "fixed",
    scale: own.lattice.scale,
    cellSide: own.lattice.cellSide,
    rounding: cppName(own.input.rounding),
    datapaths: [entry(own), ...sweptDatapaths(own).map((each) => entry(each, each.input.frac))],
  });
}
