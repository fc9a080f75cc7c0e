name: small
family: viterbi
code: { generators: ["7", "5"], k: 22, puncture: "1110" }
decoder: { traceback: 10 }
channel: { snr: "1:2:5" }
compare: { target: 0.1, errors: 20, maxFrames: 300 }
vectors: { frames: 3 }
