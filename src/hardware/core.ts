/** What the flows need to know of any generated core: two AXI4-Streams, its files and its vectors. */
import type { Files } from "../io/output";

export interface StatusField {
  readonly name: string;
  readonly bits: number;
  readonly meaning: string;
}

/** One stream's `tdata`: `count` values, each `bits` wide, the first in the low bits, padded to whole bytes. */
export interface Bus {
  readonly count: number;
  /** Width of one value's slot. Signed values are sign-extended to fill it. */
  readonly bits: number;
  readonly meaning: string;
}

export interface Ports {
  readonly input: Bus;
  readonly output: Bus;
  /** The fields of `m_axis_tuser`, from bit 0 up; 32 bits at most. With none, there is no such port. */
  readonly status: readonly StatusField[];
}

/** Inner values of the model, for finding where other RTL leaves it. */
export interface TraceRow {
  /** One value for each of the core's `traceKeys`. */
  readonly at: readonly number[];
  readonly signal: string;
  readonly values: readonly number[];
}

/** One frame through the fixed-point model. `tlast` marks the last beat of each side. */
export interface VectorFrame {
  /** What the frame is for, such as "noisy" or "equal-minima". */
  readonly kind: string;
  readonly snr?: number;
  /** Codes in port order. A last beat that is not full is padded with zeros; so is the output's. */
  readonly input: ArrayLike<number>;
  readonly output: ArrayLike<number>;
  /** Held on `m_axis_tuser` through all of the frame's output beats. */
  readonly status: Record<string, number>;
  readonly trace?: readonly TraceRow[];
}

export interface VectorRequest {
  readonly seed: number;
  /** Noisy frames, beside the directed ones. Default: the design's. */
  readonly frames?: number;
  readonly traces: boolean;
}

export interface VectorSet {
  readonly count: number;
  readonly frames: Iterable<VectorFrame>;
  /** Corners that no frame reaches in this design, each with the reason. */
  readonly missed: readonly string[];
}

export interface Core {
  /** The top Verilog module. The HLS function is `${top}_hls`. */
  readonly top: string;
  readonly ports: Ports;
  /** Lanes, clocks, memory bits and the like, for `info` and the report. */
  readonly facts: Record<string, number | string | boolean>;
  /** The most clocks that can pass with no beat on either stream while both sides are willing. */
  readonly maxQuietClocks: number;
  /** Column names that place a trace row, such as iteration and layer. */
  readonly traceKeys: readonly string[];
  /**
   * `rtl/*.v`, one module a file, and `hls/${top}_hls.cpp`, which defines the function that the shared
   * `${top}_hls.h` declares. The emit flow adds that header, the testbenches and the file lists.
   */
  files(): Files;
  /** Markdown for the emitted README: how the core works, for its next owner. */
  notes(): string;
  vectors(request: VectorRequest): VectorSet;
  /** Bits of RAM, and of registers that hold the decoder's state. `optimize` minimizes it. */
  readonly memoryBits: number;
  /** What the input port gets for one frame of real numbers, as `decode` takes it. */
  inputOf(samples: Float64Array): ArrayLike<number>;
  /** The model's answer to any input codes, in port order. They may be padded to whole beats. */
  respond(
    input: ArrayLike<number>,
    options: { readonly traces: boolean; readonly quirk?: string },
  ): VectorFrame;
  /** Other tie rules that RTL commonly has, each with a description. `diff` tries them through `respond`. */
  readonly quirks?: Readonly<Record<string, string>>;
  readonly coverage?: Coverage;
  /** Where the generated RTL shows its traced signals, so that `diff` can read its waveforms with no map. */
  readonly probes?: readonly Probe[];
}

/** Corners of the model that a vector set should reach. */
export interface Coverage {
  /** Only those that this design can have. */
  readonly corners: readonly string[];
  hits(input: ArrayLike<number>): Iterable<string>;
}

/** A bus inside the RTL. Paths start below the top module, and are sampled on the rising clock. */
export interface Probe {
  readonly signal: string;
  readonly data: string;
  /** All of these are 1 on a clock whose data count. */
  readonly valid: readonly string[];
  /** 1 on a clock that begins a frame. Whatever comes after a frame's expected values is ignored. */
  readonly start: string;
  /** Of one value on the bus. The first value is in the low bits. */
  readonly bits: number;
  readonly signed: boolean;
  /** What the bus carries on each counted clock of a frame. Default: the trace's rows of this signal. */
  expected?(trace: readonly TraceRow[]): ProbeRow[];
}

export interface ProbeRow extends TraceRow {
  /** The place of its first value within the trace's row. NaN marks a value that is not compared. */
  readonly offset?: number;
}
