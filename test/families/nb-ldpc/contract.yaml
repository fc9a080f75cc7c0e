name: small
family: nb-ldpc
code: { q: 4, n: 12, lambda: { 2: 0.7, 3: 0.3 }, rho: { 4: 1 }, coset: random }
decoder: { iterations: 3 }
formats: { input: { bits: 4, frac: 0 }, message: { bits: 4, frac: 0 }, spectrum: { bits: 6 } }
channel: { snr: "1:3:7" }
compare: { target: 0.1, errors: 20, maxFrames: 300 }
vectors: { frames: 3 }
