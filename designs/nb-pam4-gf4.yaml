# A coset code over GF(4) on 4-PAM at 1 bit a dimension, sampled from Bennatan and Burshtein's
# low-complexity degree distributions. The channel's limit is an SNR of 5.12 dB.
version: 1
name: pam4
family: nb-ldpc

code:
  q: 4
  n: 1000
  lambda: { 2: 0.3978, 3: 0.2853, 6: 0.3169 }   # the share of edges at each symbol degree
  rho: { 5: 0.203, 6: 0.797 }                   # and at each check degree
  coset: random
  seed: 1                                       # of the matrix and the coset

decoder: { checkNode: dft, schedule: layered, iterations: 20 }

formats:
  input:    { bits: 6, frac: 2 }   # a symbol's cost, -ln likelihood; unsigned
  message:  { bits: 6, frac: 2 }
  spectrum: { bits: 12 }           # probability and product follow it

channel: { modulation: pam, unit: snr, snr: "6:0.5:7.5" }  # or qam, shaped, custom; shares for many-to-one
compare: { metric: ber, target: 1e-3, errors: 50, maxFrames: 2e3 }
