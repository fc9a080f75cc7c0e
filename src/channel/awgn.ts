import { normalOf } from "../math/normal";
import { type FrameKey, randomBits, randomWords, Stream } from "../math/random";
import { type Demapper, Modulation, type ModulationName } from "./modulation";

export interface ChannelSettings {
  readonly modulation: ModulationName;
  readonly demapper: Demapper;
  readonly unit: "ebn0" | "esn0";
  /** The SNR that the demapper assumes, for a receiver that does not estimate the noise. */
  readonly assumedSnr?: number;
}

/** One operating point, in every unit, so that a wrong rate or a factor of two is seen at once. */
export interface NoiseLevel {
  readonly ebn0: number;
  readonly esn0: number;
  /** Standard deviation in one real dimension, at unit symbol energy. */
  readonly sigma: number;
}

/** Modulation, white Gaussian noise and demapping: coded bits in, LLRs out. */
export class AwgnChannel {
  readonly modulation: Modulation;
  /** Es/Eb in dB. */
  private readonly rateDb: number;

  /** `rate` is payload bits for each transmitted bit. */
  constructor(
    readonly settings: ChannelSettings,
    readonly rate: number,
  ) {
    this.modulation = new Modulation(settings.modulation);
    this.rateDb = 10 * Math.log10(rate * this.modulation.bitsPerSymbol);
  }

  level(snr: number): NoiseLevel {
    const perBit = this.settings.unit === "ebn0";
    const esn0 = perBit ? snr + this.rateDb : snr;
    return { ebn0: perBit ? snr : snr - this.rateDb, esn0, sigma: Math.sqrt(0.5 * 10 ** (-esn0 / 10)) };
  }

  /** The SNR below which no code of this rate is reliable on any constellation. */
  shannonLimit(): number {
    const { bitsPerSymbol, dimensions } = this.modulation;
    const esn0 = 10 * Math.log10((dimensions / 2) * (4 ** ((this.rate * bitsPerSymbol) / dimensions) - 1));
    return this.settings.unit === "ebn0" ? esn0 - this.rateDb : esn0;
  }

  transmit(bits: Uint8Array, snr: number, key: FrameKey): Float64Array {
    const { sigma } = this.level(snr);
    const samples = this.modulation.map(this.wholeSymbols(bits, key));
    const words = randomWords(key, Stream.noise, samples.length);
    for (let i = 0; i < samples.length; i++) samples[i] += sigma * normalOf(words[i]);
    const assumed = this.level(this.settings.assumedSnr ?? snr).sigma;
    return this.modulation.demap(samples, assumed, this.settings.demapper).subarray(0, bits.length);
  }

  /** Fills the last symbol with random bits, as the start of the next frame would. */
  private wholeSymbols(bits: Uint8Array, key: FrameKey): Uint8Array {
    const { bitsPerSymbol } = this.modulation;
    const missing = (bitsPerSymbol - (bits.length % bitsPerSymbol)) % bitsPerSymbol;
    if (missing === 0) return bits;
    const padded = new Uint8Array(bits.length + missing);
    padded.set(bits);
    padded.set(randomBits(key, Stream.padding, missing), bits.length);
    return padded;
  }
}
