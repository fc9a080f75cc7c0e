# The nearest point of a 2304-dimensional convolutional-code lattice: 1.25 dB of shaping gain.
version: 1
name: quantizer2304           # prefix of the generated modules
family: viterbi-quantizer

code:
  generators: ["357", "251"]  # octal; "bittrue construct shaping-code" finds others
  n: 2304
  termination: zero-tail      # or truncated, tail-biting
  scale: 1                    # K: the lattice is K (C + 2 Z^n)

# decoder: { traceback: 96 }  # less memory and delay than tracing whole frames

formats:
  input: { frac: 4 }          # bits defaults to frac + 8 here, a range of ±128
