/** How Yosys maps to each FPGA family, and what each of its cells costs there. */

export const TARGETS = ["xilinx", "ecp5", "ice40"] as const;

export type Target = (typeof TARGETS)[number];

export interface Cost {
  readonly logicLuts?: number;
  /** LUTs that serve as distributed RAM or shift registers. */
  readonly memoryLuts?: number;
  readonly flipFlops?: number;
  readonly blockRams?: number;
  readonly dsps?: number;
}

export interface Device {
  readonly title: string;
  readonly command: string;
  /** A cell that matches nothing, such as a carry chain or a wide multiplexer, takes no LUT. */
  readonly costs: readonly (readonly [RegExp, Cost])[];
  /** The cells that a signal passes within a clock, the LUT levels that each adds, and from which ports. */
  readonly paths: readonly { readonly cells: RegExp; readonly levels: number; readonly from?: RegExp }[];
}

export const DEVICES: Record<Target, Device> = {
  xilinx: {
    title: "Xilinx 7-series",
    command: "synth_xilinx -family xc7 -flatten -noiopad -noclkbuf -nowidelut",
    costs: [
      [/^(LUT[1-6]|INV)$/, { logicLuts: 1 }],
      [/^(SRL|RAM(32|64)X1S)/, { memoryLuts: 1 }],
      [/^(RAM(32|64)X1D|RAM128X1S)/, { memoryLuts: 2 }],
      [/^(RAM(32|64)M|RAM128X1D|RAM256X1S)/, { memoryLuts: 4 }],
      [/^(FD|LD)/, { flipFlops: 1 }],
      [/^RAMB18/, { blockRams: 0.5 }],
      [/^RAMB36/, { blockRams: 1 }],
      [/^DSP48/, { dsps: 1 }],
    ],
    paths: [
      { cells: /^(LUT[1-6]|INV)$/, levels: 1 },
      { cells: /^(CARRY4|MUXF[78])$/, levels: 0 },
      { cells: /^RAM\d/, levels: 1, from: /^(ADDR[ABC]|DPRA|A)\d*$/ },
    ],
  },
  ecp5: {
    title: "Lattice ECP5",
    command: "synth_ecp5 -nowidelut",
    costs: [
      [/^LUT4$/, { logicLuts: 1 }],
      [/^CCU2C$/, { logicLuts: 2 }],
      [/^TRELLIS_DPR16X4$/, { memoryLuts: 6 }],
      [/^TRELLIS_FF$/, { flipFlops: 1 }],
      [/^P?DPW?16KD$/, { blockRams: 1 }],
      [/^MULT18X18D$/, { dsps: 1 }],
    ],
    paths: [
      { cells: /^LUT4$/, levels: 1 },
      { cells: /^(CCU2C|PFUMX|L6MUX21)$/, levels: 0 },
      { cells: /^TRELLIS_DPR16X4$/, levels: 1, from: /^RAD$/ },
    ],
  },
  ice40: {
    title: "Lattice iCE40",
    command: "synth_ice40",
    costs: [
      [/^SB_LUT4$/, { logicLuts: 1 }],
      [/^SB_DFF/, { flipFlops: 1 }],
      [/^SB_RAM40/, { blockRams: 1 }],
      [/^SB_MAC16$/, { dsps: 1 }],
    ],
    paths: [
      { cells: /^SB_LUT4$/, levels: 1 },
      { cells: /^SB_CARRY$/, levels: 0 },
    ],
  },
};
