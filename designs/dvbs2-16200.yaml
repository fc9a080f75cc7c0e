# DVB-S2 short frame at nominal rate 1/2: (16200,7200), without the outer BCH code.
version: 1
name: dvbs2short              # prefix of the generated modules
family: ldpc

code: { standard: dvbs2, n: 16200, rate: 1/2 }  # or n: 64800

decoder: { rule: offset-min-sum, offset: 0.5, schedule: layered, iterations: 25, earlyStop: true }

# Total bits, sign included, and fraction bits. Each also takes rounding and overflow.
formats:
  input:     { bits: 6, frac: 2 }
  message:   { bits: 7, frac: 2 }
  posterior: { bits: 8, frac: 2 }

# hardware: { lanes: 45 }     # 360, or a divisor of it for a smaller, slower core

channel: { modulation: qpsk, snr: "0.6:0.1:1.3" }  # Eb/N0 in dB, or auto
compare: { target: 1e-1, errors: 50, maxFrames: 500 }  # losses are read at FER = target
vectors: { frames: 4 }        # noisy ones, beside the directed corners
