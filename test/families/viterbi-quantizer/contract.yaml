name: small
family: viterbi-quantizer
code: { generators: ["7", "5"], n: 24, termination: tail-biting, scale: 3 }
decoder: { wrap: 6 }
formats: { input: { bits: 6, frac: 1 } }
compare: { maxFrames: 200 }
vectors: { frames: 3 }
