# LTE's tail-biting convolutional code, at the 40 bits of the broadcast channel.
version: 1
name: viterbi_lte
family: viterbi

code:
  generators: ["133", "171", "165"]
  k: 40
  termination: tail-biting

decoder: { wrap: 40 }         # steps run again on each side of the frame

formats:
  input: { bits: 5, frac: 1 }

channel: { modulation: qpsk, snr: auto }
compare: { target: 1e-2, errors: 100 }
