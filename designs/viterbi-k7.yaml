# The K = 7, rate 1/2 convolutional code, with a soft Viterbi decoder.
version: 1
name: viterbi_k7              # prefix of the generated modules
family: viterbi

code:
  generators: ["171", "133"]  # octal; the top bit taps the current input
  k: 1024
  termination: zero-tail      # or truncated, tail-biting, continuous
  # puncture: "111001"        # repeats over the serial code bits; a 1 is sent

decoder: { traceback: 96 }    # leave it out to trace whole frames

formats:
  input: { bits: 4 }          # 1 is hard input. Also takes frac, rounding and overflow.
  # metric: { bits: 8 }       # default: the least that can never wrap wrongly

channel: { modulation: bpsk, snr: auto }  # Eb/N0 in dB, such as "2:0.5:4.5"
compare: { metric: ber, target: 1e-4, errors: 100, maxFrames: 1e4 }  # where losses are read
