/** Which frames go into a vector set: the corners where decoders break, then noisy ones. */
import { AwgnChannel } from "../../channel/awgn";
import type { Link } from "../../channel/link";
import { parseSweep, roundSnr } from "../../design/sweep";
import { maxCode, Quantizer } from "../../fixed/format";
import type { Core, VectorFrame, VectorRequest, VectorSet } from "../../hardware/core";
import { range } from "../../math/integer";
import { type FrameKey, randomBits, randomWords, Stream } from "../../math/random";
import { SystematicEncoder } from "./code/encoder";
import { matrixOfRows, rowOf } from "./code/matrix";
import { inputCodes, type Ldpc } from "./decoders";
import { FixedMinSum } from "./model";

interface Stimulus {
  readonly kind: string;
  readonly snr?: number;
  /** Input codes by codeword bit. */
  readonly codes: Int32Array;
}

/** Keeps directed frames apart from those of any SNR point. */
const DIRECTED_POINT = 0x7fffffff;
const SEARCH_FRAMES = 24;
const BISECTIONS = 14;

export function ldpcVectors(
  ldpc: Ldpc,
  link: Link,
  respond: Core["respond"],
  request: VectorRequest,
): VectorSet {
  const { settings, graph, arithmetic } = ldpc;
  const { found, missed, thresholdSnr } = searchedCorners(ldpc, link, request.seed);
  const directed = [...patternCorners(ldpc, request.seed), ...found, ...oneCheckFails(ldpc)];
  const sweep = parseSweep(settings.channel.snr);
  const points = sweep === "auto" ? [0, 0.25, 0.5, 1].map((above) => roundSnr(thresholdSnr + above)) : sweep;
  const noisy = request.frames ?? settings.vectors.frames;
  const frameOf = ({ kind, snr, codes }: Stimulus): VectorFrame => ({
    ...respond(
      graph.order.map((bit) => codes[bit]),
      request,
    ),
    kind,
    snr,
  });
  function* frames(): Generator<VectorFrame> {
    for (const stimulus of directed) yield frameOf(stimulus);
    const quantizer = new Quantizer(arithmetic.input);
    for (let i = 0; i < noisy; i++) {
      const snr = points[i % points.length];
      const { samples } = link.frame(request.seed, snr, Math.floor(i / points.length));
      yield frameOf({ kind: "noisy", snr, codes: inputCodes(ldpc, samples, quantizer) });
    }
  }
  return { count: directed.length + noisy, frames: frames(), missed };
}

/** Corners that are written down directly, each on its own random codeword. */
function patternCorners({ code, arithmetic, settings }: Ldpc, seed: number): Stimulus[] {
  const { input, message, offset } = arithmetic;
  const { max } = new Quantizer(input);
  const lowest = -max - 1;
  // The smallest input that is sure to leave a message after the offset.
  const weak = Math.min(max, Math.ceil((offset + 2) * 2 ** (input.frac - message.frac)));
  // Enough wrong bits to keep a decoder of this rate busy.
  const wrongShare = 0.15 * (code.rank / code.source.matrix.n);
  type Rule = (bit: number, wrong: number, random: number) => number;
  const rules: Record<string, Rule> = {
    "full-scale": (bit) => (bit ? -max : max),
    "zero-llrs": () => 0,
    "most-negative": (bit, wrong) => (bit ^ wrong ? lowest : max),
    "all-most-negative": () => lowest,
    "equal-minima": (bit, wrong) => (bit ^ wrong ? -weak : weak),
    erasures: (bit, _, random) => (random % 8 < 1 + 24 * wrongShare ? 0 : bit ? -max : max),
    "full-scale-noise": (_, __, random) => (random & 1 ? lowest : max),
    "every-code": (_, __, random) => lowest + (random % (2 * max + 2)),
  };
  const corners = Object.entries(rules).map(([kind, rule], frame): Stimulus => {
    const key = { seed, point: DIRECTED_POINT, frame };
    const word = code.codeword(randomBits(key, Stream.payload, code.payloadBits));
    const random = randomWords(key, Stream.directed, word.length);
    return {
      kind,
      codes: Int32Array.from(word, (bit, i) =>
        rule(bit, Number(random[i] < wrongShare * 2 ** 32), random[i]),
      ),
    };
  });
  if (code.fillers.length === 0) return corners;
  const nothing = new Float64Array(code.codedBits);
  const codes = inputCodes({ code, settings }, nothing, new Quantizer(input));
  return [...corners, { kind: "fillers-alone", codes }];
}

/**
 * Words that break just the first or the last check, at LLRs too weak to be put right. Noise all but never
 * does that, and a syndrome check that is a row short passes on everything else.
 */
function oneCheckFails({ code, arithmetic: { input, posterior } }: Ldpc): Stimulus[] {
  const { matrix } = code.source;
  const rows = { "first-check-fails": 0, "last-check-fails": matrix.m - 1 };
  const marked = Object.values(rows);
  // Two more columns, each in one check alone, turn such a word into a codeword that can be encoded.
  const wider = range(matrix.m).map((row) => [
    ...range(2).filter((i) => marked[i] === row),
    ...rowOf(matrix, row).map((bit) => bit + 2),
  ]);
  const encoder = new SystematicEncoder(matrixOfRows(matrix.n + 2, wider));
  const least = Math.min(maxCode(input), 2 ** Math.max(0, input.frac - posterior.frac));
  return Object.keys(rows).flatMap((kind, i) => {
    // With redundant rows, there may be no such word.
    const word = encoder.encode(Uint8Array.of(1 - i, i).subarray(0, encoder.information.length));
    if (word[i] !== 1 || word[1 - i] !== 0) return [];
    return [{ kind, codes: Int32Array.from(word.subarray(2), (bit) => -least * bit) }];
  });
}

/** Corners that depend on how decoding goes. One frame's noise is scaled until it has the wanted effect. */
function searchedCorners(
  ldpc: Ldpc,
  link: Link,
  seed: number,
): { found: Stimulus[]; missed: string[]; thresholdSnr: number } {
  const { code, graph, arithmetic, settings } = ldpc;
  const last = settings.decoder.iterations;
  const model = new FixedMinSum(graph, arithmetic, { ...settings.decoder, earlyStop: true });
  const channel = new AwgnChannel(settings.channel, link.rate);
  const quantizer = new Quantizer(arithmetic.input);
  // The iteration at which each corner's checks are first all satisfied.
  const wanted = new Map([
    ["exit-first", 1],
    ["exit-before-last", last - 1],
    ["exit-last", last],
    ["non-convergence", Infinity],
  ]);
  if (last < 3) wanted.delete("exit-before-last");
  const found = new Map<string, Stimulus>();
  const open = (): [string, number][] => [...wanted].filter(([kind]) => !found.has(kind));
  let thresholdSnr = link.lowestSnr + 2;

  const attempt = (key: FrameKey, bits: Uint8Array, snr: number): number => {
    const codes = inputCodes(ldpc, channel.transmit(bits, snr, key), quantizer);
    const { converged, iterations } = model.decode(codes);
    const exit = converged ? iterations : Infinity;
    for (const [kind] of open().filter(([, at]) => at === exit)) {
      found.set(kind, { kind, snr, codes });
      if (kind === "exit-last") thresholdSnr = snr;
    }
    return exit;
  };
  for (const frame of range(SEARCH_FRAMES)) {
    const key = { seed, point: DIRECTED_POINT - 1, frame };
    const bits = code.encode(randomBits(key, Stream.payload, code.payloadBits));
    for (const [kind, at] of open()) {
      let [low, high] = [link.lowestSnr - 3, link.lowestSnr + 20];
      for (let step = 0; step < BISECTIONS && !found.has(kind); step++) {
        const snr = roundSnr((low + high) / 2);
        if (attempt(key, bits, snr) > at) low = snr;
        else high = snr;
      }
    }
  }
  return {
    found: [...wanted.keys()].flatMap((kind) => found.get(kind) ?? []),
    missed: open().map(
      ([kind]) => `${kind}: none of ${SEARCH_FRAMES} frames did that at any noise level tried`,
    ),
    thresholdSnr,
  };
}
