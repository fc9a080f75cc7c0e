name: small
family: ldpc
code: { standard: nr, baseGraph: 2, z: 3, fillers: 4, e: 48 }
decoder: { iterations: 4 }
channel: { modulation: qpsk, snr: "1:2:5" }
compare: { target: 0.1, errors: 20, maxFrames: 300 }
vectors: { frames: 3 }
