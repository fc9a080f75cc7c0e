# Nested-lattice shaping with a rate 1/3 code lattice scaled by 20. Use it with "shape" and "index".
version: 1
name: shaping20
family: viterbi-quantizer

code:
  generators: ["73", "57", "41"]
  n: 2304
  termination: zero-tail
  scale: 20
  # codingLattice: basis.txt  # a lower-triangular generator matrix; default: the integers

formats:
  input: { bits: 8, frac: 0 } # the points to be shaped are whole numbers
