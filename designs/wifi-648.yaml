# 802.11n LDPC (648,324) with a layered offset min-sum decoder.
version: 1
name: wifi648                 # prefix of the generated modules
family: ldpc

code: { standard: wifi, n: 648, rate: 1/2 }
# Your own matrix: { file: h.alist }, or { file: base.txt, z: 27 }. Paths start at this file.

decoder:
  rule: offset-min-sum        # or min-sum, or normalized-min-sum with scale: 0.75
  offset: 0.5                 # in LLR units
  schedule: layered           # or flooding
  iterations: 10
  earlyStop: true
  saturatedPosterior: freeze  # or clip

# Total bits, sign included, and fraction bits. Each also takes rounding and overflow.
formats:
  input:     { bits: 6, frac: 1 }
  message:   { bits: 6, frac: 1 }  # 5 bits lose little at FER 1e-2, but put a floor near 1e-5
  posterior: { bits: 8, frac: 1 }

# hardware: { lanes: 9 }      # z, or a divisor of it for a smaller, slower core

channel: { modulation: bpsk, snr: "1:0.5:3" }  # Eb/N0 in dB, or auto
compare: { target: 1e-2, errors: 100, maxFrames: 1e4 }  # losses are read at FER = target
