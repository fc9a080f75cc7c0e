/** Where the engine shows the traced signals. It shows a node once, so as the trace has its last bit. */
import type { Probe, ProbeRow, TraceRow } from "../../../hardware/core";
import { range } from "../../../math/integer";
import type { Layout } from "./layout";
import type { NodeRow } from "./tables";

export function probesOf({ nodes, list, bits }: Layout): Probe[] {
  /** Empty slots are not compared. */
  const rowsOf = (
    trace: readonly TraceRow[],
    signal: string,
    shown: readonly NodeRow[],
    slots: readonly number[] = range(list),
  ): ProbeRow[] => {
    const byBit = trace.filter((row) => row.signal === signal);
    return shown.map(({ first, level }) => {
      const { at, values } = byBit[first + 2 ** level - 1];
      return { at, signal, offset: slots[0], values: slots.map((slot) => values[slot] ?? NaN) };
    });
  };
  /** While a node is scored, the registers hold what the one before it left. The final sort shows the last. */
  const oneLate = (rows: ProbeRow[]): ProbeRow[] => [
    { ...rows[0], values: rows[0].values.map(() => NaN) },
    ...rows,
  ];
  const common = { start: "engine.start", valid: ["engine.score"], signed: false };
  const forks = nodes.filter((node) => node.forks);
  return [
    {
      ...common,
      signal: "parent",
      data: "engine.list.parents",
      valid: ["engine.split"],
      bits: bits.slot,
      expected: (trace) => rowsOf(trace, "parent", forks),
    },
    {
      ...common,
      signal: "decision",
      data: "engine.decisions",
      bits: 1,
      expected: (trace) => oneLate(rowsOf(trace, "decision", nodes)),
    },
    ...range(list).map(
      (slot): Probe => ({
        ...common,
        signal: "metric",
        data: `engine.list.paths[${slot}].metric`,
        bits: bits.metric,
        expected: (trace) => oneLate(rowsOf(trace, "metric", nodes, [slot])),
      }),
    ),
  ];
}
