# CCSDS telecommand LDPC (128,64).
version: 1
name: ccsds128                # prefix of the generated modules
family: ldpc

code: { standard: ccsds, n: 128 }  # or 256, 512, or 8176 for C2

decoder: { rule: offset-min-sum, offset: 0.5, schedule: layered, iterations: 20, earlyStop: true }

# Total bits, sign included, and fraction bits. Each also takes rounding and overflow.
formats:
  input:     { bits: 6, frac: 1 }
  message:   { bits: 6, frac: 1 }
  posterior: { bits: 8, frac: 1 }

channel: { modulation: bpsk, snr: "2:0.5:4.5" }  # Eb/N0 in dB, or auto
compare: { target: 1e-2, errors: 200, maxFrames: 5e4 }  # losses are read at FER = target
