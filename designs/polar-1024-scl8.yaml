# Polar (1024,501) with CRC-11 in the 5G order, and a CRC-aided list decoder of 8 paths.
version: 1
name: polar1024               # prefix of the generated modules
family: polar

code: { n: 1024, k: 501, crc: crc11, construction: nr }  # k is the payload
# Also construction: gaussian or bhattacharyya, with designSnr; file: order.txt; systematic: true;
# crc: none, or { bits: 8, polynomial: 0x07 }.

decoder:
  list: 8                     # 1 to 32
  normalize: true             # subtract the best metric after each fork
  maxNode: 8                  # rate-0 and repetition nodes up to this size take one step; 1 for none

# Total bits and fraction bits. The metric has no sign. Each also takes rounding and overflow.
formats:
  input:    { bits: 6, frac: 1 }
  internal: { bits: 6, frac: 1 }
  metric:   { bits: 8, frac: 1 }

hardware: { lanes: 64 }       # processing elements for each path; block: encoder for the encoder

# Eb/N0 in dB, or auto. The gain ahead of the quantizer leaves the 6-bit sums a little more room.
channel: { modulation: bpsk, scale: 0.8, snr: "1:0.25:2" }
compare: { target: 1e-2, errors: 100, maxFrames: 1e4 }  # losses are read at FER = target
