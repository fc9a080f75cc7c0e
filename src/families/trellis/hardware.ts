/** The search's Verilog modules and HLS function, which both cores wrap. */
import type { Core, Probe } from "../../hardware/core";
import { render, wrapList } from "../../hardware/render";
import type { Facts } from "../family";
import type { Trellis } from "./code";
import { leastSteps } from "./design";
import { type Engine, needsBestState } from "./engine";
import { quirksOf } from "./observer";
import { startsInZero } from "./search";

/** Words that a buffer holds beyond its blocks, to cover the pipeline stages around it. */
const SLACK = 24;

export interface SearchHardware {
  /** Template paths, for `renderModules`. */
  readonly modules: readonly string[];
  /** What the templates in templates/trellis read. */
  readonly view: Record<string, unknown>;
  /** The most trellis steps that are inside the search at full rate. */
  readonly latency: number;
  readonly facts: Facts;
  readonly memoryBits: number;
  /** What `diff` needs, for a core whose search is the instance `search`. */
  readonly inspection: Pick<Core, "traceKeys" | "quirks" | "probes">;
}

/** The values of the parameters GENERATORS and INVERTED. */
export function verilogTaps({ generators, memory, inverted, outputs }: Trellis): Record<string, string> {
  return {
    verilogGenerators: generators
      .map((taps) => `${memory + 1}'o${taps.toString(8)}`)
      .toReversed()
      .join(", "),
    inverted: inverted.toString(2).padStart(outputs, "0"),
  };
}

/** `dropsTail` leaves a zero tail's bits out of the output. */
export function searchHardware(name: string, engine: Engine, dropsTail: boolean): SearchHardware {
  const { code, plan, costBits, metricBits } = engine;
  const { memory, states, outputs, steps, termination } = code;
  const total = steps + 2 * plan.wrap;
  const windowed = plan.depth < Infinity;
  const block = windowed ? plan.depth : total;
  const tailBiting = termination === "tail-biting";
  const best = needsBestState(code, plan);
  const trail = dropsTail && termination === "zero-tail" ? memory : plan.wrap;
  const buffer = 2 * block + SLACK;
  const latency = (windowed ? 4 : 2) * block + 2 * SLACK;
  const view = {
    name,
    memory,
    memoryIsOne: memory === 1,
    states,
    outputs,
    steps,
    costBits,
    metricBits,
    safeMetricBits: engine.safeMetricBits,
    wrap: plan.wrap,
    total,
    block,
    buffer,
    trail,
    windowed,
    tailBiting,
    best,
    leastSteps: leastSteps(code, termination),
    startsInZero: startsInZero(code),
    bestAtEnd: Number(termination !== "zero-tail"),
    bestInside: Number(plan.start === "best"),
    ...verilogTaps(code),
    labelList: wrapList([...code.labels]),
  };
  const modules = [
    ...["search", "acs", "traceback", "tracer", "reverser", "fifo"],
    ...(best ? ["best_state"] : []),
    ...(tailBiting ? ["wrap"] : []),
    ...(trail > 0 ? ["trim"] : []),
  ].map((unit) => `trellis/${unit}.v`);
  // Decisions wait once for each tracer. The best-state tree holds about twice the metrics again.
  const survivorBits = (windowed ? 2 : 1) * buffer * states;
  const metricWords = states * (best ? 3 : 1) + 2 ** outputs;
  const loopBits = tailBiting ? 2 * steps * outputs * costBits : 0;
  return {
    modules: [...modules, "common/ram.v"],
    view: {
      ...view,
      hlsSearch: render("trellis/search.cpp", view).trimEnd(),
      searchNotes: render("trellis/notes.md", view).trimEnd(),
    },
    latency,
    facts: {
      acsUnits: states,
      clocksPerFrame: total,
      traceback: windowed ? block : "whole frame",
      bestStateSearch: best,
      survivorBits,
    },
    memoryBits: survivorBits + 2 * buffer + metricWords * metricBits + loopBits,
    inspection: { traceKeys: ["step"], quirks: quirksOf(engine), probes: probesOf(engine) },
  };
}

function probesOf({ metricBits }: Engine): Probe[] {
  const common = { valid: ["search.step"], start: "search.opening_frame" };
  return [
    { ...common, signal: "cost", data: "search.step_costs", bits: metricBits, signed: true },
    { ...common, signal: "decision", data: "search.step_decisions", bits: 1, signed: false },
    { ...common, signal: "metric", data: "search.step_metrics", bits: metricBits, signed: false },
  ];
}
