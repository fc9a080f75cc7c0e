/** Watches the fixed-point search on one frame of costs: its traces, and the corners that it reaches. */
import type { Coverage, TraceRow } from "../../hardware/core";
import { range } from "../../math/integer";
import { ModuloAcs, type Ties } from "./acs";
import type { Trellis } from "./code";
import { type Engine, needsBestState } from "./engine";
import { search, startsInZero } from "./search";

export interface Watch {
  readonly traces: boolean;
  readonly quirk?: string;
}

const TIES: Readonly<Record<string, Ties>> = {
  "tie-decides-one": { decision: 1, best: 0 },
  "highest-best-state": { decision: 0, best: 1 },
  "both-ties-go-up": { decision: 1, best: 1 },
};

export function quirksOf({ code, plan }: Engine): Record<string, string> {
  const decision = "equal sums in an ACS unit take decision 1, not 0";
  const best = "of equal best states the highest wins, not the lowest";
  const withBest = {
    "highest-best-state": `a tie rule: ${best}`,
    "both-ties-go-up": `two tie rules: ${decision}; and ${best}`,
  };
  return { "tie-decides-one": `a tie rule: ${decision}`, ...(needsBestState(code, plan) ? withBest : {}) };
}

/** The path's inputs, with the costs, metrics and decisions of every step if they are asked for. */
export function tracedSearch(
  { code, plan, metricBits }: Engine,
  costs: Int32Array,
  { traces, quirk = "" }: Watch,
): { inputs: Uint8Array; trace?: TraceRow[] } {
  const acs = new ModuloAcs(code, metricBits, TIES[quirk]);
  if (!traces) return { inputs: search(code, plan, acs, costs) };
  const trace: TraceRow[] = [];
  const inputs = search(code, plan, acs, costs, (step, cost, decision) => {
    for (const [signal, values] of Object.entries({ cost, metric: acs.metrics, decision })) {
      trace.push({ at: [step], signal, values: Array.from(values) });
    }
  });
  return { inputs, trace };
}

/** Its `hits` takes a frame's costs. */
export function searchCoverage(engine: Engine): Coverage {
  const { code, plan, costs } = engine;
  const longest = code.termination === "continuous" ? Infinity : code.steps + 2 * plan.wrap;
  const possible = {
    "cost-at-max": true,
    "cost-at-min": true,
    "cost-zero": !costs.odd,
    "metric-wraps": true,
    "tie-decides-output": true,
    "best-state-not-zero": needsBestState(code, plan),
    "best-state-tied": needsBestState(code, plan),
    "tail-overrules-best-state": code.termination === "zero-tail",
    "start-overrules-decision": startsInZero(code),
    "survivors-unmerged": longest > 2 * plan.depth,
  };
  return {
    corners: Object.entries(possible).flatMap(([corner, can]) => (can ? [corner] : [])),
    hits: (frame: ArrayLike<number>) => hitsOf(engine, Int32Array.from(frame)),
  };
}

function hitsOf({ code, plan, metricBits, costs: { min, max } }: Engine, costs: Int32Array): string[] {
  const acs = new ModuloAcs(code, metricBits);
  let [before, wraps] = [0, false];
  const path = search(code, plan, acs, costs, () => {
    wraps ||= Math.abs(acs.metrics[0] - before) >= 2 ** (metricBits - 1);
    before = acs.metrics[0];
  });
  const best = acs.best();
  const tied = range(code.states).some((state) => state !== best && acs.metrics[state] === acs.metrics[best]);
  const differs = (other: Uint8Array): boolean => other.some((bit, step) => bit !== path[step]);
  // A rule is reached where the frame would decode differently without it.
  const reached = {
    "cost-at-max": costs.includes(max),
    "cost-at-min": costs.includes(min),
    "cost-zero": costs.includes(0),
    "metric-wraps": wraps,
    "tie-decides-output": differs(
      search(code, plan, new ModuloAcs(code, metricBits, TIES["tie-decides-one"]), costs),
    ),
    "best-state-not-zero": best !== 0,
    "best-state-tied": tied,
    "tail-overrules-best-state": best !== 0,
    "start-overrules-decision": startsInZero(code) && startMatters(code, metricBits, costs),
    "survivors-unmerged":
      plan.depth < Infinity && differs(search(code, { ...plan, depth: Infinity }, acs, costs)),
  };
  return Object.entries(reached).flatMap(([corner, hit]) => (hit ? [corner] : []));
}

/** True if a comparison would have gone against one of the decisions that a frame's start forces to 0. */
function startMatters(code: Trellis, metricBits: number, costs: Int32Array): boolean {
  const acs = new ModuloAcs(code, metricBits);
  const decisions = new Uint8Array(code.memory * code.states);
  for (const step of range(code.memory)) acs.step(costs, step * code.outputs, decisions, step * code.states);
  return decisions.includes(1);
}
