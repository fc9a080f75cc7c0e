# 5G NR uplink control information: 84 payload bits and CRC-11 in 272, which repeats some of 256.
version: 1
name: nruplink                # prefix of the generated modules
family: polar

# k from 12 to 1706. The CRC, parity-check bits, segmentation and rate matching follow from k and e.
code: { standard: nr-uplink, k: 84, e: 272 }

decoder: { list: 8, normalize: true, maxNode: 8 }

# Total bits and fraction bits. The metric has no sign. Each also takes rounding and overflow.
formats:
  input:    { bits: 6, frac: 2 }
  internal: { bits: 7, frac: 2 }
  metric:   { bits: 8, frac: 2 }

hardware: { lanes: 16 }       # processing elements for each path

channel: { modulation: qpsk, snr: "0.5:0.5:2.5" }  # Eb/N0 in dB, or auto
compare: { target: 1e-2, errors: 100, maxFrames: 2e4 }  # losses are read at FER = target
