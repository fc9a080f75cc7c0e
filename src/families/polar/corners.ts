/** Directed frames. Some are written down; the others are searched for, and checked on the model. */
import { AwgnChannel } from "../../channel/awgn";
import type { Link } from "../../channel/link";
import { roundSnr } from "../../design/sweep";
import { Quantizer } from "../../fixed/format";
import { range } from "../../math/integer";
import { type FrameKey, randomBits, randomWords, Stream } from "../../math/random";
import { FixedArithmetic } from "./arithmetic";
import { Role } from "./code/block";
import { FixedDecoder, inputCodes, type Polar } from "./decoders";
import { ListDecoder } from "./model";
import { neighbourDifferences } from "./neighbours";

export interface Stimulus {
  readonly kind: string;
  readonly snr?: number;
  /** Input codes by codeword bit. */
  readonly codes: Int32Array;
}

/** Keeps directed frames apart from those of any SNR point. */
const DIRECTED_POINT = 0x7fffffff;
const ATTEMPTS = 48;
const BISECTIONS = 7;
const MOST_RANKS = 7;
const WRONG_FROZEN_FRAMES = 8;

export function cornersOf(
  polar: Polar,
  link: Link,
  seed: number,
): { found: Stimulus[]; missed: string[]; thresholdSnr: number } {
  const search = new Search(polar, link, seed);
  const { list } = polar.settings.decoder;
  const { crc } = polar.code.chain.block.layout;
  const found = [...search.patterns(), ...search.wrongFrozenBits()];
  const missed: string[] = [];
  const look = (
    kind: string,
    impossible: string | false,
    attempt: (i: number) => Int32Array | undefined,
  ): void => {
    for (let i = 0; i < ATTEMPTS && !impossible; i++) {
      const codes = attempt(i);
      if (!codes) continue;
      found.push({ kind, codes });
      return;
    }
    missed.push(`${kind}: ${impossible || `none of ${ATTEMPTS} frames made for it did that`}`);
  };
  const noCrc = crc.bits === 0 && "the code has no CRC";
  const noList = list === 1 && "the list has one path";

  look("metric-ties", false, (i) => search.tieAtTheCut(i));
  look("saturated-metrics", false, (i) => search.saturating(i));
  look("no-path-passes", noCrc, (i) => search.failing(i));
  look("two-paths-pass", noList, (i) => search.betweenTwo(i, 1));
  look("tied-winners", noList, (i) => search.betweenTwo(i, 0));
  // A winner from deep in the list makes the output depend on the paths that usually die unseen.
  const count = Math.max(1, Math.min(MOST_RANKS, list - 1));
  for (const place of range(count)) {
    const rank = 1 + Math.round((place * (list - 2)) / Math.max(1, count - 1));
    look(place === 0 ? "winner-not-best" : `winner-rank-${rank}`, noCrc || noList, (i) =>
      search.winningAt(rank, i),
    );
  }
  const lopsided = polar.formats.internal.overflow !== "symmetric" && "internal is not symmetric";
  look("most-negative-sum", lopsided, (i) => search.mostNegativeSum(i));
  return { found, missed, thresholdSnr: search.thresholdSnr };
}

/** A common slip: g is limited only when it overflows its bits. */
class LaxArithmetic extends FixedArithmetic {
  override g(a: number, b: number, sum: number): number {
    const exact = sum ? b - a : b + a;
    return exact === this.internal.min - 1 ? exact : super.g(a, b, sum);
  }
}

class Search {
  /** About where half of the frames fail. */
  readonly thresholdSnr: number;
  private readonly model: FixedDecoder;
  private readonly input: Quantizer;
  private readonly channel: AwgnChannel;
  private frames: number = 0;
  private differences?: Uint8Array[];

  constructor(
    private readonly polar: Polar,
    link: Link,
    private readonly seed: number,
  ) {
    this.model = new FixedDecoder(polar);
    this.input = new Quantizer(polar.formats.input);
    this.channel = new AwgnChannel(polar.settings.channel, link.rate);
    let [low, high] = [link.lowestSnr - 3, link.lowestSnr + 13];
    for (let step = 0; step < BISECTIONS; step++) {
      const snr = roundSnr((low + high) / 2);
      const { codes, codeword } = this.noisy(snr);
      const { rank } = this.model.decode(codes);
      if (this.model.list.finalList()[rank].codeword.every((bit, i) => bit === codeword[i])) high = snr;
      else low = snr;
    }
    this.thresholdSnr = high;
  }

  /** Each on its own random codeword. */
  patterns(): Stimulus[] {
    const { max } = this.input;
    const lowest = -max - 1;
    const { n, places } = this.polar.code.chain.block.layout;
    const redundancy = 1 - places.length / n;
    type Rule = (bit: number, wrong: number, random: number) => number;
    const signed = (bit: number, size: number): number => (bit ? -size : size);
    const rules: Record<string, Rule> = {
      "full-scale": (bit) => signed(bit, max),
      "zero-llrs": () => 0,
      "most-negative": (bit, wrong) => (bit ^ wrong ? lowest : max),
      "all-most-negative": () => lowest,
      "equal-magnitudes": (bit, wrong) => signed(bit ^ wrong, this.weakest()),
      erasures: (bit, _, random) => (random % 256 < 220 * redundancy ? 0 : signed(bit, max)),
      "full-scale-noise": (_, __, random) => (random & 1 ? lowest : max),
      "every-code": (_, __, random) => lowest + (random % (2 * max + 2)),
      // Noise keeps every slot in play to the end, and each scale works another set of the adders' bits.
      "weak-noise": (_, __, random) =>
        signed(random & 1, (random >>> 1) % (Math.min(max, 2 * this.weakest()) + 1)),
      "half-scale-noise": (_, __, random) => signed(random & 1, (random >>> 1) % ((max + 3) >> 1)),
    };
    return Object.entries(rules).map(([kind, rule]): Stimulus => {
      const word = this.codeword();
      const random = this.random();
      const wrong = (i: number): number => Number(random[i] < 0.15 * redundancy * 2 ** 32);
      return { kind, codes: Int32Array.from(word, (bit, i) => rule(bit, wrong(i), random[i])) };
    });
  }

  /** Strong words that break one late frozen bit, so that a saturated LLR ends up in the winner's metric. */
  wrongFrozenBits(): Stimulus[] {
    const { max } = this.input;
    const { roles } = this.polar.code.chain.block;
    const frozen = range(roles.length).filter((index) => roles[index] === Role.frozen);
    return range(frozen.length > 0 ? WRONG_FROZEN_FRAMES : 0).map((frame): Stimulus => {
      const row = frozen[frozen.length - 1 - ((frame >> 1) % frozen.length)];
      const random = this.random();
      const spread = Math.ceil(max / (frame & 1 ? 1.25 : 3));
      const sizeAt = (i: number): number => max - (random[i] % spread);
      const codes = Int32Array.from(this.codeword(), (bit, i) =>
        bit ^ Number((row & i) === i) ? -sizeAt(i) : sizeAt(i),
      );
      return { kind: "wrong-frozen-bit", codes };
    });
  }

  /** A fork must choose between equal metrics, on a frame that is otherwise ordinary. */
  tieAtTheCut(attempt: number): Int32Array | undefined {
    const { codes } = this.noisy(this.thresholdSnr - attempt / 8);
    const coarse = attempt < 4 ? codes : codes.map((code) => Math.sign(code) * this.weakest());
    let ties = 0;
    this.model.list.observe = ({ tied }) => (ties += Number(tied));
    this.model.decode(coarse);
    this.model.list.observe = undefined;
    return ties > 0 ? coarse : undefined;
  }

  /** Strong wrong LLRs drive a surviving path's metric, or failing that a candidate's, to its limit. */
  saturating(attempt: number): Int32Array | undefined {
    const { max } = this.input;
    const { metric } = this.model.arithmetic;
    const random = this.random();
    const share = 2 ** -(1 + (attempt % 6));
    const codes = Int32Array.from(this.codeword(), (bit, i) =>
      bit ^ Number(random[i] < share * 2 ** 32) ? -max : max,
    );
    let survived = false;
    metric.clear();
    this.model.list.observe = ({ metrics, subtracted }) => {
      survived ||= metrics.includes(metric.max - subtracted);
    };
    this.model.decode(codes);
    this.model.list.observe = undefined;
    return metric.overflows > 0 && (survived || attempt >= ATTEMPTS / 2) ? codes : undefined;
  }

  /** Some g is the most negative code, which fits its bits but must still be limited, and the status shows it. */
  mostNegativeSum(attempt: number): Int32Array | undefined {
    const { code, settings, formats } = this.polar;
    const size = Math.max(1, (this.input.max + 1) >> (1 + (attempt % 3)));
    const codes = Int32Array.from(this.random(), (random) => (random & 1 ? -size : size));
    const lax = new LaxArithmetic(formats);
    const llrs = Float64Array.from(codes, (each) => lax.load(each));
    const { metric } = new ListDecoder(code.chain.block, settings.decoder, lax).decode(llrs);
    return metric !== this.model.decode(codes).metric ? codes : undefined;
  }

  failing(attempt: number): Int32Array | undefined {
    const { codes } = this.noisy(this.thresholdSnr - 1 - attempt / 8);
    return this.model.decode(codes).passed ? undefined : codes;
  }

  /** Certain where two valid codewords agree, and silent where they differ but for `lean` weak LLRs. */
  betweenTwo(attempt: number, lean: number): Int32Array | undefined {
    const { block } = this.polar.code.chain;
    this.differences ??= neighbourDifferences(block, ATTEMPTS);
    const differs = this.differences[attempt];
    const first = this.codeword();
    let leaning = lean;
    const sizeAt = (i: number): number => (!differs[i] ? this.input.max : leaning-- > 0 ? this.weakest() : 0);
    const codes = Int32Array.from(first, (bit, i) => (1 - 2 * bit) * sizeAt(i));
    this.model.decode(codes);
    const passing = this.model.list.finalList().filter(({ codeword }) => block.read(codeword).passed);
    return passing.length > 1 && passing[0].metric < passing[1].metric === lean > 0 ? codes : undefined;
  }

  /**
   * Flipping the LLRs' signs along a codeword of the polar code adds it to every path. So any path of a failed
   * frame can be moved onto a valid message, though ties may then fall differently.
   */
  winningAt(rank: number, attempt: number): Int32Array | undefined {
    const { codes } = this.noisy(this.thresholdSnr - 0.5 + (attempt % 8) / 4);
    this.model.decode(codes);
    const path = this.model.list.finalList()[rank];
    if (!path) return undefined;
    const valid = this.codeword();
    const moved = codes.map((code, i) =>
      path.codeword[i] ^ valid[i] ? Math.min(this.input.max, -code) : code,
    );
    const outcome = this.model.decode(moved);
    const list = this.model.list.finalList();
    const strictly = rank > 1 || list[0].metric < list[outcome.rank].metric;
    return outcome.rank === rank && strictly ? moved : undefined;
  }

  /** The least input code that still moves a metric. */
  private weakest(): number {
    const { input, internal, metric } = this.polar.formats;
    return Math.min(this.input.max, 2 ** Math.max(0, input.frac - Math.min(internal.frac, metric.frac)));
  }

  private nextKey(): FrameKey {
    return { seed: this.seed, point: DIRECTED_POINT, frame: this.frames++ };
  }

  private random(): Uint32Array {
    return randomWords(this.nextKey(), Stream.directed, this.polar.code.chain.block.layout.n);
  }

  private codeword(): Uint8Array {
    const { block } = this.polar.code.chain;
    return block.encode(randomBits(this.nextKey(), Stream.payload, block.messageBits));
  }

  private noisy(snr: number): { codes: Int32Array; codeword: Uint8Array } {
    const { code } = this.polar;
    const codeword = this.codeword();
    const sent = new Uint8Array(code.codedBits);
    sent.set(code.chain.sent.map((bit) => codeword[bit]));
    const [llrs] = code.recover(this.channel.transmit(sent, snr, this.nextKey()));
    return { codes: inputCodes(this.polar, llrs, this.input), codeword };
  }
}
