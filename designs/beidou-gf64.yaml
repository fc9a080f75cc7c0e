# BeiDou's (88,44) code over GF(64), with Walsh-Hadamard check nodes in fixed point.
version: 1
name: beidou88                # prefix of the generated modules
family: nb-ldpc

code: { standard: beidou, n: 88 }   # n in symbols: 88, 96, 162 or 200
# Your own matrix: { file: h.alist, values: exponent }. Paths start at this file.

decoder:
  checkNode: dft              # or ems, with keep: 16 and offset: 1
  schedule: flooding          # or layered
  iterations: 20

# Total bits and fraction bits. Each also takes rounding and overflow.
formats:
  input:       { bits: 6, frac: 2 }   # a bit's LLR
  message:     { bits: 6, frac: 2 }   # a symbol's cost, -ln probability; unsigned
  probability: { bits: 11 }           # unsigned, below 1
  spectrum:    { bits: 12 }           # signed, within 1
  product:     { bits: 12 }

# hardware: { block: check-node }     # the check node alone, with its own vectors and testbench

channel: { modulation: bpsk, snr: "1:0.5:2" }  # Eb/N0 in dB, or auto
compare: { target: 1e-2, errors: 100, maxFrames: 1e4 }  # losses are read at FER = target
