/** Random payloads of a code over q symbols, through a constellation and Gaussian noise. */
import { normalOf } from "../math/normal";
import { type FrameKey, randomBits, randomWords, Stream } from "../math/random";
import type { NoiseLevel } from "./awgn";
import { type Constellation, symbolCosts } from "./constellation";
import { unconstrainedLimit } from "./constellation-capacity";
import { type Frame, frameKey, type Link } from "./link";

export interface SymbolEncoder {
  readonly payloadBits: number;
  readonly n: number;
  /** The symbols that are transmitted. */
  symbols(payload: Uint8Array): Uint8Array;
}

export interface SymbolChannelSettings {
  /** `snr` is signal power over noise power, which on a real channel is 3.01 dB above Es/N0. */
  readonly unit: "ebn0" | "esn0" | "snr";
  readonly assumedSnr?: number;
}

const AXES = { ebn0: "Eb/N0", esn0: "Es/N0", snr: "SNR" } as const;
const decibels = (ratio: number): number => 10 * Math.log10(ratio);

/** BPSK gives a decoder one LLR a bit. Every other mapping gives q costs a symbol. */
export class SymbolLink implements Link {
  readonly payloadBits: number;
  readonly rate: number;
  readonly axis: string;
  readonly lowestSnr: number;
  /** How far each unit is above Es/N0. */
  private readonly above: Readonly<Record<SymbolChannelSettings["unit"], number>>;

  constructor(
    private readonly encoder: SymbolEncoder,
    readonly constellation: Constellation,
    private readonly settings: SymbolChannelSettings,
  ) {
    const bits = encoder.payloadBits / encoder.n;
    this.payloadBits = encoder.payloadBits;
    this.rate = bits / Math.log2(constellation.points.length);
    this.axis = AXES[settings.unit];
    this.above = {
      esn0: 0,
      ebn0: decibels(constellation.uses / bits),
      snr: decibels(2 / constellation.dimensions),
    };
    this.lowestSnr = unconstrainedLimit(constellation, bits) - this.above.snr + this.above[settings.unit];
  }

  level(snr: number): NoiseLevel {
    const { unit } = this.settings;
    const esn0 = snr - this.above[unit];
    return {
      ebn0: unit === "ebn0" ? snr : esn0 + this.above.ebn0,
      esn0,
      sigma: Math.sqrt(0.5 * 10 ** (-esn0 / 10)),
    };
  }

  frame(seed: number, snr: number, index: number): Frame {
    return this.frameAt(frameKey(seed, snr, index), snr);
  }

  /** The same key at another SNR has the same payload, and the same noise but for its scale. */
  frameAt(key: FrameKey, snr: number): Frame {
    const { points, uses } = this.constellation;
    const payload = randomBits(key, Stream.payload, this.payloadBits);
    const symbols = this.encoder.symbols(payload);
    const width = points[0].length;
    const { sigma } = this.level(snr);
    const assumed = this.level(this.settings.assumedSnr ?? snr).sigma;
    const words = randomWords(key, Stream.noise, symbols.length * width);
    const received = new Float64Array(words.length);
    for (let i = 0; i < received.length; i++)
      received[i] = points[symbols[Math.floor(i / width)]][i % width] + sigma * normalOf(words[i]);
    if (uses > 1) return { payload, samples: received.map((y) => (2 * y) / (assumed * assumed)) };
    const samples = new Float64Array(symbols.length * points.length);
    for (let i = 0; i < symbols.length; i++)
      symbolCosts(
        this.constellation,
        received.subarray(i * width, (i + 1) * width),
        assumed,
        samples,
        i * points.length,
      );
    return { payload, samples };
  }
}
