# The CCSDS telemetry convolutional code, decoded as an endless stream that may be joined anywhere.
version: 1
name: viterbi_ccsds
family: viterbi

code:
  generators: ["171", "133"]
  invert: [false, true]       # the standard inverts the second output
  termination: continuous
  k: 2048                     # bits in each simulated run; the core takes any number

decoder: { traceback: 64, start: best }

formats:
  input: { bits: 4 }

channel: { modulation: bpsk, snr: auto }
# A run's two ends are unprotected, and count in these rates.
compare: { metric: ber, target: 1e-3, errors: 200, maxFrames: 2000 }
