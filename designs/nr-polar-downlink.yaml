# 5G NR downlink control information at aggregation level 4: 40 payload bits and CRC-24C in 432.
version: 1
name: nrdownlink              # prefix of the generated modules
family: polar

# k up to 140. The broadcast channel is { standard: nr-broadcast }.
code: { standard: nr-downlink, k: 40, e: 432, rnti: 0x4601 }

decoder: { list: 8, normalize: true, maxNode: 8 }

# Total bits and fraction bits. The metric has no sign. Each also takes rounding and overflow.
formats:
  input:    { bits: 6, frac: 2 }
  internal: { bits: 7, frac: 2 }
  metric:   { bits: 8, frac: 2 }

hardware: { lanes: 16 }       # processing elements for each path

channel: { modulation: qpsk, snr: "1:0.5:3.5" }  # Eb/N0 in dB, or auto
compare: { target: 1e-2, errors: 100, maxFrames: 2e4 }  # losses are read at FER = target
