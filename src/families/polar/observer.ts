/** Watches the model on one frame of port codes: its outputs, its traces, and the corners that it reaches. */
import { maxCode } from "../../fixed/format";
import type { Core, Coverage, TraceRow, VectorFrame } from "../../hardware/core";
import { range } from "../../math/integer";
import { Role } from "./code/block";
import { FixedDecoder, type Polar } from "./decoders";
import type { Outcome, Step } from "./model";
import { TIE_RULES } from "./quirks";

/** `metricBits` is the width of the metric in the status. */
export function observerOf(
  polar: Polar,
  metricBits: number,
): { respond: Core["respond"]; coverage: Coverage } {
  const { settings, formats, code } = polar;
  const { n, crc, places } = code.chain.block.layout;
  const model = new FixedDecoder(polar);
  const decode = (input: ArrayLike<number>, observe?: (step: Step) => void, quirk?: string): Outcome => {
    model.list.tieRule = quirk === undefined ? undefined : TIE_RULES[quirk].key;
    model.list.observe = observe;
    return model.decode(Int32Array.from({ length: n }, (_, bit) => input[bit]));
  };
  const possible = {
    "input-full-scale": true,
    "input-most-negative": true,
    "fork-on-zero": true,
    "tie-at-the-cut": 2 ** places.length > settings.decoder.list,
    "llr-saturated": true,
    "metric-saturated": true,
    "no-path-passes": crc.bits > 0,
    "winner-not-first": crc.bits > 0 && settings.decoder.list > 1,
  };
  return {
    respond(input: ArrayLike<number>, { traces, quirk }: { traces: boolean; quirk?: string }): VectorFrame {
      const steps: Step[] = [];
      const { message, passed, rank, metric } = decode(
        input,
        traces ? (step) => steps.push(step) : undefined,
        quirk,
      );
      return {
        kind: "given",
        input,
        output: message,
        status: { passed: Number(passed), misframed: 0, rank, metric: Math.min(metric, 2 ** metricBits - 1) },
        trace: traces ? steps.flatMap((step, i) => traceRows(step, steps[i - 1]?.metrics ?? [0])) : undefined,
      };
    },
    coverage: {
      corners: Object.entries(possible).flatMap(([corner, can]) => (can ? [corner] : [])),
      hits(input: ArrayLike<number>): string[] {
        const { internal, metric } = model.arithmetic;
        internal.clear();
        metric.clear();
        let [tied, zero] = [false, false];
        const { passed, rank } = decode(input, (step) => {
          tied ||= step.tied;
          zero ||= step.node.role === Role.information && step.llrs.includes(0);
        });
        const codes = new Set(Array.from(input));
        const reached: typeof possible = {
          "input-full-scale": codes.has(maxCode(formats.input)),
          "input-most-negative": codes.has(-1 - maxCode(formats.input)),
          "fork-on-zero": zero,
          "tie-at-the-cut": tied,
          "llr-saturated": internal.overflows > 0,
          "metric-saturated": metric.overflows > 0,
          "no-path-passes": !passed,
          "winner-not-first": rank > 0,
        };
        return Object.entries(reached).flatMap(([corner, hit]) => (hit ? [corner] : []));
      },
    },
  };
}

/** Rows for each of a node's bits. The node is charged at its last bit, so the others show the metrics before it. */
function traceRows({ node, llrs, parents, decisions, metrics }: Step, before: number[]): TraceRow[] {
  const size = 2 ** node.level;
  return range(size).flatMap((i): TraceRow[] => {
    const values =
      i === size - 1
        ? { parent: parents, decision: decisions, metric: metrics }
        : { parent: range(before.length), decision: before.map(() => 0), metric: before };
    const llr = before.map((_, slot) => llrs[slot * size + i]);
    return Object.entries({ llr, ...values }).map(([signal, values]) => ({
      at: [node.first + i],
      signal,
      values,
    }));
  });
}
