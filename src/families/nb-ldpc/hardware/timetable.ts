/** When the check node's one combining unit takes each step of the forward and backward sums. */
import { range } from "../../../math/integer";

/** An edge as it entered, or the stored sum that ends (for `a`) or starts (for `b`) at that edge. */
export interface Source {
  readonly isEdge: boolean;
  readonly slot: number;
}

export interface Step {
  /** Clocks from the check's start. A new check can start every period, so several are under way. */
  readonly time: number;
  readonly a: Source;
  readonly b: Source;
  readonly kind: "forward" | "backward" | "output";
  readonly slot: number;
}

/**
 * The steps of one check, each on a clock of its own modulo `period`. A result can be used `latency` clocks
 * later. The outputs come in edge order on consecutive clocks.
 */
export function timetableOf(degree: number, latency: number, period: number): Step[] {
  const last = degree - 1;
  const edge = (slot: number): Source => ({ isEdge: true, slot });
  const upTo = (slot: number): Source => ({ isEdge: slot === 0, slot });
  const from = (slot: number): Source => ({ isEdge: slot === last, slot });
  const steps: Step[] = [];
  // The period's last clocks are kept for the outputs.
  const taken = new Set(range(degree).map((i) => period - degree + i));
  const ready = { forward: 0, backward: 0 };
  const place = (kind: "forward" | "backward", slot: number, a: Source, b: Source): void => {
    let time = ready[kind];
    while (taken.has(time % period)) time++;
    taken.add(time % period);
    ready[kind] = time + latency;
    steps.push({ time, a, b, kind, slot });
  };
  for (let j = 1; j < last - 1; j++) {
    place("forward", j, upTo(j - 1), edge(j));
    place("backward", last - j, edge(last - j), from(last - j + 1));
  }
  let start = period - degree;
  while (start < Math.max(ready.backward, ready.forward - last + 1)) start += period;
  for (const j of range(degree)) {
    const [a, b] =
      j === 0
        ? [edge(1), from(2)]
        : j === last
          ? [upTo(last - 2), edge(last - 1)]
          : [upTo(j - 1), from(j + 1)];
    steps.push({ time: start + j, a, b, kind: "output", slot: j });
  }
  return steps;
}
