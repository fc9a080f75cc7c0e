# The 802.11a convolutional code, punctured to rate 3/4. One core decodes all its rates and lengths.
version: 1
name: viterbi_wifi
family: viterbi

code:
  generators: ["133", "171"]
  k: 1074                     # with the 6 tail bits, five OFDM symbols at 54 Mb/s
  termination: zero-tail
  puncture: "111001"          # "1110" for rate 2/3; leave it out for 1/2

decoder: { traceback: 128 }   # punctured codes merge later

formats:
  input: { bits: 5, frac: 0 }

channel: { modulation: qpsk, snr: auto }
compare: { target: 1e-2, errors: 100 }
