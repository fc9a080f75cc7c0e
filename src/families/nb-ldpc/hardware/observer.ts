/** Watches the model on port codes: its outputs, its traces, and the corners that it reaches. */
import { portCode } from "../../../datapath/kernel";
import { maxCode, toReal } from "../../../fixed/format";
import type { Core, Coverage, Probe, TraceRow } from "../../../hardware/core";
import { range } from "../../../math/integer";
import { NbDecoder, type NbLdpc } from "../decoders";
import { type CheckNode, ForwardBackward } from "../nodes/check-node";
import { posteriorFormat } from "../nodes/symbol-node";

export const QUIRKS = {
  "highest-symbol-wins": "a tie rule: of equal costs the highest symbol is decided, not the lowest",
} as const;

const portOf = ({ arithmetic: { input } }: NbLdpc, codes: ArrayLike<number>): Float64Array =>
  Float64Array.from(codes, (each) => toReal(portCode(each, input), input));

export function decoderResponder(parts: NbLdpc): Core["respond"] {
  const { arithmetic, code, matrix } = parts;
  const { q } = code.field;
  let built: NbDecoder | undefined;
  return (codes, { traces, quirk }) => {
    built ??= new NbDecoder(parts, "fixed");
    const decoder = built;
    const trace: TraceRow[] = [];
    const observe = (iteration: number, check: number): void => {
      matrix.rows[check].forEach(({ column }, edge) => {
        const signals = {
          node_in: decoder.node.inputs[edge],
          node_out: decoder.node.outputs[edge],
          total: decoder.passing.totals.subarray(column * q, (column + 1) * q),
        };
        for (const [signal, values] of Object.entries(signals))
          trace.push({
            at: [iteration, check, edge],
            signal,
            values: Array.from(values, (cost) => cost * 2 ** arithmetic.message.frac + 0),
          });
      });
    };
    const { symbols, iterations, converged } = decoder.decode(
      portOf(parts, codes),
      traces ? observe : undefined,
      quirk === "highest-symbol-wins",
    );
    return {
      kind: "given",
      input: codes,
      output: code.payload.map((column) => symbols[column]),
      status: { iterations, converged: Number(converged), misframed: 0 },
      trace: traces ? trace : undefined,
    };
  };
}

/** Edges pass each of these places in the model's order. */
export function decoderProbes({ code, arithmetic }: NbLdpc): Probe[] {
  const widths = {
    node_in: arithmetic.message.bits,
    node_out: arithmetic.message.bits,
    total: posteriorFormat(code, arithmetic).bits,
  };
  return Object.entries(widths).map(([signal, bits]) => ({
    signal,
    data: `engine.${signal}`,
    valid: [`engine.${signal}_valid`],
    start: "loaded",
    bits,
    signed: false,
  }));
}

const possible = (corners: Record<string, boolean>): string[] =>
  Object.keys(corners).filter((corner) => corners[corner]);

const checkCorners = ({ skips }: NbLdpc): string[] =>
  possible({
    "message-at-max": true,
    "message-certain": true,
    "message-erased": true,
    "equal-minima": true,
    "check-overrules-edge": true,
    "largest-check": true,
    "smaller-check": skips,
  });

function noteCheck(parts: NbLdpc, { inputs, outputs }: CheckNode, degree: number, hit: Set<string>): void {
  const { message } = parts.arithmetic;
  const { q } = parts.code.field;
  const largest = toReal(maxCode(message), message);
  if (degree === parts.code.maxRowDegree) hit.add("largest-check");
  if (degree < parts.degree) hit.add("smaller-check");
  for (const edge of range(degree)) {
    let [zeros, saturated] = [0, 0];
    for (const cost of inputs[edge]) {
      zeros += Number(cost === 0);
      saturated += Number(cost === largest);
    }
    if (saturated > 0) hit.add("message-at-max");
    if (zeros === 1 && saturated === q - 1) hit.add("message-certain");
    if (zeros > 1) hit.add(zeros === q ? "message-erased" : "equal-minima");
    const own = outputs[edge][inputs[edge].indexOf(0)];
    if (zeros === 1 && outputs[edge].some((cost) => cost < own)) hit.add("check-overrules-edge");
  }
}

export function checkNodeCoverage(parts: NbLdpc): Coverage {
  const { q } = parts.code.field;
  const node = new ForwardBackward(parts.node, parts.degree, "fixed");
  return {
    corners: checkCorners(parts),
    hits(input: ArrayLike<number>): Set<string> {
      const hit = new Set<string>();
      const degree = input.length / q;
      for (const j of range(degree))
        node.inputs[j].set(range(q).map((x) => toReal(input[j * q + x], parts.arithmetic.message)));
      node.run(degree);
      noteCheck(parts, node, degree, hit);
      return hit;
    },
  };
}

export function decoderCoverage(parts: NbLdpc): Coverage {
  const { arithmetic, code, matrix, settings } = parts;
  const { earlyStop, iterations: last } = settings.decoder;
  const { q } = code.field;
  let built: NbDecoder | undefined;
  const ofFrame = possible({
    "input-full-scale": true,
    "input-most-negative": arithmetic.takesLlrs,
    "decision-on-tie": true,
    "converged-first": earlyStop && last > 1,
    "converged-between": earlyStop && last > 2,
    "converged-last": true,
    "non-convergence": true,
  });
  return {
    corners: [...checkCorners(parts), ...ofFrame],
    hits(input: ArrayLike<number>): Set<string> {
      built ??= new NbDecoder(parts, "fixed");
      const { node, passing } = built;
      const hit = new Set<string>();
      const { symbols, iterations, converged } = built.decode(portOf(parts, input), (_, check) =>
        noteCheck(parts, node, matrix.rows[check].length, hit),
      );
      const codes = new Set(Array.from(input));
      if (codes.has(maxCode(arithmetic.input))) hit.add("input-full-scale");
      if (codes.has(-1 - maxCode(arithmetic.input))) hit.add("input-most-negative");
      for (const column of code.payload) {
        const costs = passing.totals.subarray(column * q, (column + 1) * q);
        if (costs.lastIndexOf(costs[symbols[column]]) !== symbols[column]) hit.add("decision-on-tie");
      }
      const when = iterations === last ? "last" : iterations === 1 ? "first" : "between";
      hit.add(converged ? `converged-${when}` : "non-convergence");
      return hit;
    },
  };
}
