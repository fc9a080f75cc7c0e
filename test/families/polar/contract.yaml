name: small
family: polar
code: { n: 16, k: 6, crc: { bits: 3, polynomial: 0x3 } }
decoder: { list: 2, maxNode: 2 }
formats: { input: { bits: 4, frac: 0 }, internal: { bits: 4 }, metric: { bits: 4 } }
hardware: { lanes: 2 }
channel: { snr: "1:2:5" }
compare: { target: 0.1, errors: 20, maxFrames: 300 }
vectors: { frames: 3 }
