# The designs that `bittrue check` holds. Their golden outputs are in vectors/ and hdl-out/.
version: 1
designs:
  - design: wifi-648
    verify: [verilator, hls]
    maxCycles: 1200
    maxLoss: 0.1
    maxLuts: 4700
  - design: polar-1024-scl8
    verify: [verilator, hls]
    maxCycles: 2592
    maxLoss: 0.1
  - design: viterbi-k7
    verify: [verilator, hls]
    maxCycles: 1100
    maxLoss: 0.15
    maxLuts: 3000
  - design: viterbi-quantizer-2304
    verify: [verilator, hls]
    maxLoss: 0.015
  - design: beidou-gf64
    verify: [verilator, hls]
    maxLoss: 0.1
