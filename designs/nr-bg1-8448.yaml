# 5G NR LDPC, base graph 1 at its largest size: 8448 payload bits in 25344.
version: 1
name: nr8448                  # prefix of the generated modules
family: ldpc

code: { standard: nr, baseGraph: 1, z: 384 }
# Rate matching: add e (bits sent), rv (0 to 3, or a list to combine), ncb and fillers.

decoder: { rule: offset-min-sum, offset: 0.5, schedule: layered, iterations: 10, earlyStop: true }

# Total bits, sign included, and fraction bits. Each also takes rounding and overflow.
formats:
  input:     { bits: 6, frac: 2 }
  message:   { bits: 7, frac: 2 }
  posterior: { bits: 8, frac: 2 }

# hardware: { lanes: 96 }     # z, or a divisor of it for a smaller, slower core

channel: { modulation: bpsk, snr: "0.2:0.1:0.9" }  # Eb/N0 in dB, or auto
compare: { target: 1e-1, errors: 50, maxFrames: 500 }  # losses are read at FER = target
vectors: { frames: 4 }        # noisy ones, beside the directed corners
