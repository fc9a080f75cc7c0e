/** The control channels of 3GPP TS 38.212: 5.3.1 (coding), 5.4.1 (rate matching), 6.3.1, 7.1 and 7.3. */
import { KeyError } from "../../../errors";
import { type Crc, crcOf, NR_CRCS } from "../../../math/crc";
import { range } from "../../../math/integer";
import { packageJson } from "../../../package";
import type { NrSettings } from "../design";
import { BlockCode } from "./block";
import type { Chain } from "./code";
import { onesIn } from "./transform";

type Tables = Record<"reliability" | "inputInterleaver" | "subBlockInterleaver", number[]>;

export const NR_MAX_LENGTH = 1024;
const MAX_BLOCK_SENT = 8192;

const tables = (): Tables => packageJson<Tables>("data", "polar-nr.json");

/** Least reliable first. */
export function nrOrder(n: number): number[] {
  return tables().reliability.filter((index) => index < n);
}

/** Output i of the input interleaver is its input `pattern[i]`. */
export function inputInterleaver(count: number): number[] {
  const full = tables().inputInterleaver;
  return full.map((index) => index - (full.length - count)).filter((index) => index >= 0);
}

function motherLength(count: number, e: number, longest: number): number {
  const above = 2 ** Math.ceil(Math.log2(e));
  const forLength = 16 * e <= 9 * above && 16 * count < 9 * e ? above / 2 : above;
  return Math.max(32, Math.min(forLength, 2 ** Math.ceil(Math.log2(8 * count)), longest));
}

interface RateMatching {
  readonly mode: "none" | "repetition" | "puncturing" | "shortening";
  readonly sent: number[];
  /** Bit channels that the missing bits spoil. */
  readonly unusable: number[];
}

function rateMatching(n: number, count: number, e: number): RateMatching {
  const size = n / 32;
  const buffer = tables().subBlockInterleaver.flatMap((block) => range(size).map((i) => block * size + i));
  if (e >= n) {
    return { mode: e > n ? "repetition" : "none", sent: range(e).map((i) => buffer[i % n]), unusable: [] };
  }
  if (16 * count > 7 * e) return { mode: "shortening", sent: buffer.slice(0, e), unusable: buffer.slice(e) };
  const weakened = Math.ceil(4 * e >= 3 * n ? (3 * n) / 4 - e / 2 : (9 * n) / 16 - e / 4);
  return {
    mode: "puncturing",
    sent: buffer.slice(n - e),
    unusable: [...buffer.slice(0, n - e), ...range(weakened)],
  };
}

/** Written into a triangle by rows, and read by columns. */
function channelInterleave(values: readonly number[]): number[] {
  const side = Math.ceil((Math.sqrt(8 * values.length + 1) - 1) / 2);
  const rowStart = (row: number): number => row * side - (row * (row - 1)) / 2;
  return range(side).flatMap((column) =>
    range(side - column).flatMap((row) => values[rowStart(row) + column] ?? []),
  );
}

/** Of three, all go on the least reliable channels, or the last on the best one of least row weight. */
function parityPlaces(chosen: readonly number[], byWeight: boolean): number[] {
  if (!byWeight) return chosen.slice(0, 3);
  const lightest = chosen.slice(3).reduce((best, index) => (onesIn(index) <= onesIn(best) ? index : best));
  return [chosen[0], chosen[1], lightest];
}

function crcFor(settings: NrSettings): Crc {
  if (settings.standard === "nr-uplink") return settings.k < 20 ? NR_CRCS.crc6 : NR_CRCS.crc11;
  const crc = NR_CRCS.crc24c;
  if (settings.standard === "nr-broadcast") return crc;
  // The standard puts 24 ones ahead of the payload, which is not the same as a register of ones.
  return { ...crc, init: crcOf(crc, new Uint8Array(24).fill(1)), xorOut: settings.rnti };
}

export function nrChain(settings: NrSettings): Chain {
  const { standard, k } = settings;
  const uplink = standard === "nr-uplink";
  const blocks = uplink && (k >= 1013 || (k >= 360 && settings.e >= 1088)) ? 2 : 1;
  const crc = crcFor(settings);
  const count = Math.max(12, Math.ceil(k / blocks)) + crc.bits;
  const parityBits = uplink && k < 20 ? 3 : 0;
  const e = Math.floor(settings.e / blocks);
  if (e < count + parityBits) {
    const least = blocks * (count + parityBits);
    throw new KeyError("code.e", `the payload and its check bits take ${least} bits. Give that or more`);
  }
  if (e > MAX_BLOCK_SENT) {
    throw new KeyError("code.e", `a code block sends ${MAX_BLOCK_SENT} bits at most. Give that or less`);
  }

  const n = motherLength(count, e, uplink ? NR_MAX_LENGTH : 512);
  const { mode, sent, unusable } = rateMatching(n, count, e);
  const spoiled = new Set(unusable);
  const chosen = nrOrder(n)
    .filter((index) => !spoiled.has(index))
    .slice(-(count + parityBits));
  const parities = parityBits ? parityPlaces(chosen, e - count + 3 > 192) : [];
  const rising = chosen.filter((index) => !parities.includes(index)).sort((a, b) => a - b);
  const places = [...rising];
  if (!uplink) for (const [i, from] of inputInterleaver(count).entries()) places[from] = rising[i];

  return {
    title: `5G NR ${standard.slice(3)} polar`,
    block: new BlockCode({ n, crc, places, parities, systematic: false }),
    payloadBits: k,
    codedBits: settings.e,
    blocks,
    leadingZeros: k % blocks,
    sent: uplink ? channelInterleave(sent) : sent,
    shortened: mode === "shortening" ? unusable : [],
    facts: { construction: "nr", rateMatching: mode },
    warnings: [],
  };
}
