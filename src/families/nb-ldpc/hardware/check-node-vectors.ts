/** Checks for the check node alone: its corners, random ones of every sharpness, and a real decoder's. */
import { type KernelPort, portCode } from "../../../datapath/kernel";
import { maxCode } from "../../../fixed/format";
import type { Core, TraceRow, VectorFrame, VectorRequest, VectorSet } from "../../../hardware/core";
import { range } from "../../../math/integer";
import { Stream } from "../../../math/random";
import { uniformSource } from "../code/ensemble";
import { NbDecoder, type NbLdpc } from "../decoders";
import { ForwardBackward } from "../nodes/check-node";
import { noisyFrame, portCodes } from "./decoder-vectors";

interface Check {
  readonly kind: string;
  readonly snr?: number;
  /** Codes, by edge. */
  readonly edges: readonly (readonly number[])[];
}

/** Checks taken from each noisy frame, spread over its first iterations. */
const CHECKS_PER_FRAME = 4;
const SHAPES_PER_KIND = 12;

function directedChecks({ code, arithmetic, degree, skips }: NbLdpc, seed: number): Check[] {
  const { q } = code.field;
  const max = maxCode(arithmetic.message);
  const random = uniformSource(seed, Stream.directed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const peaked = (rest: () => number, peak: number = below(q)): number[] =>
    range(q).map((x) => (x === peak ? 0 : rest()));
  const check = (kind: string, edge: (index: number) => number[], edges: number = degree): Check => ({
    kind,
    edges: range(edges).map(edge),
  });
  const shapes: Record<string, (level: number, index: number) => number[]> = {
    "random-costs": (level) => peaked(() => below(level + 1)),
    "few-rivals": (level) => peaked(() => (random() < 3 / q ? below(level + 1) : max - below(max / 3))),
    "equal-costs": (level) => peaked(() => (random() < 0.5 ? level : level >> 1)),
    // With the other edges certain, the node must hand the first one on, so nothing in it is masked.
    "one-uncertain": (level, index) => (index === 0 ? peaked(() => below(level + 1)) : peaked(() => max)),
  };
  const varied = Object.entries(shapes).flatMap(([kind, shape]) =>
    range(SHAPES_PER_KIND).map((i) => {
      const edges = skips && i % 2 ? 2 + below(degree - 1) : degree;
      const level = Math.ceil((max * (i + 1)) / SHAPES_PER_KIND);
      return check(kind, (index) => shape(level, (index + i) % edges), edges);
    }),
  );
  return [
    check("erasures", () => range(q).map(() => 0)),
    check("certain-zero", () => peaked(() => max, 0)),
    check("certain", () => peaked(() => max)),
    check("one-erasure", (index) => peaked(() => (index === 1 ? 0 : max))),
    check("all-highest", () => range(q).map(() => max)),
    check("not-normalized", () => range(q).map(() => below(max + 1))),
    // Half the symbols, chosen by one bit, drive a lane of the spectrum to full scale of either sign.
    ...range(code.symbolBits).map((bit) =>
      check("full-scale-spectrum", (index) =>
        range(q).map((x) => (((x >> bit) & 1) === index % 2 ? 0 : max)),
      ),
    ),
    ...(skips
      ? range(degree - 2).map((i) => check("fewer-edges", () => peaked(() => below(max + 1)), i + 2))
      : []),
    ...varied,
  ];
}

function codesOf(values: Float64Array, frac: number): number[] {
  return Array.from(values, (value) => value * 2 ** frac + 0);
}

/** What the first check of a frame of samples is given in the first iteration. */
export function firstCheckOf(parts: NbLdpc, samples: Float64Array): number[] {
  const { input, message } = parts.arithmetic;
  const decoder = new NbDecoder(parts, "fixed", { ...parts.settings.decoder, iterations: 1 });
  let codes: number[] = [];
  decoder.decode(
    Float64Array.from(portCodes(parts, samples), (code) => code * 2 ** -input.frac),
    (_, check) => {
      if (check === 0)
        codes = parts.matrix.rows[0].flatMap((_, j) => codesOf(decoder.node.inputs[j], message.frac));
    },
  );
  return codes;
}

export function checkNodeResponder(parts: NbLdpc): Core["respond"] {
  const { message } = parts.arithmetic;
  const { q } = parts.code.field;
  const node = new ForwardBackward(parts.node, parts.degree, "fixed");
  const traceOf = (edge: number, prefix: string, form: Float64Array): TraceRow[] => {
    let end = 0;
    return parts.node.enter.outputs.map(({ name, lanes, format }: KernelPort) => {
      end += lanes;
      return {
        at: [edge],
        signal: `${prefix}_${name}`,
        values: codesOf(form.subarray(end - lanes, end), format.frac),
      };
    });
  };
  return (input, { traces }) => {
    const edges = range(input.length / q);
    for (const j of edges)
      node.inputs[j].set(range(q).map((x) => portCode(input[j * q + x], message) * 2 ** -message.frac));
    node.run(edges.length);
    const trace = traces
      ? edges.flatMap((j) => [
          ...traceOf(j, "entered", node.entered[j]),
          ...traceOf(j, "others", node.others[j]),
        ])
      : undefined;
    return {
      kind: "given",
      input,
      output: edges.flatMap((j) => codesOf(node.outputs[j], message.frac)),
      status: {},
      trace,
    };
  };
}

export function checkNodeVectors(parts: NbLdpc, request: VectorRequest): VectorSet {
  const directed = directedChecks(parts, request.seed);
  const noisy = request.frames ?? parts.settings.vectors.frames;
  const respond = checkNodeResponder(parts);
  const frameOf = ({ edges, ...label }: Check): VectorFrame => ({
    ...respond(edges.flat(), request),
    ...label,
  });
  function* frames(): Generator<VectorFrame> {
    for (const check of directed) yield frameOf(check);
    const decoder = new NbDecoder(parts, "fixed", {
      ...parts.settings.decoder,
      iterations: CHECKS_PER_FRAME,
      earlyStop: false,
    });
    const { rows } = parts.matrix;
    for (let i = 0; i < noisy; i++) {
      const { snr, codes } = noisyFrame(parts, request.seed, i, parts.link.lowestSnr + 2);
      const taken: Check[] = [];
      decoder.decode(
        Float64Array.from(codes, (code) => code * 2 ** -parts.arithmetic.input.frac),
        (iteration, check) => {
          if (check === (i * CHECKS_PER_FRAME + iteration) % rows.length)
            taken.push({
              kind: "noisy",
              snr,
              edges: rows[check].map((_, j) =>
                codesOf(decoder.node.inputs[j], parts.arithmetic.message.frac),
              ),
            });
        },
      );
      for (const check of taken) yield frameOf(check);
    }
  }
  return { count: directed.length + noisy * CHECKS_PER_FRAME, frames: frames(), missed: [] };
}
