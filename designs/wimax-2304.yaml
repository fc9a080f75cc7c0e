# 802.16e LDPC (2304,1920) with 4-bit input, sized for throughput per LUT.
version: 1
name: wimax2304               # prefix of the generated modules
family: ldpc

code: { standard: wimax, n: 2304, rate: 5/6 }

decoder: { rule: offset-min-sum, offset: 0.8, schedule: layered, iterations: 10, earlyStop: true }

# Total bits, sign included, and fraction bits. Each also takes rounding and overflow.
formats:
  input:     { bits: 4, frac: 0 }
  message:   { bits: 5, frac: 0 }
  posterior: { bits: 7, frac: 0 }

channel: { modulation: bpsk, snr: "3:0.25:4", scale: 1.25 }  # Eb/N0 in dB; an input step is 0.8
compare: { target: 1e-2, errors: 100, maxFrames: 1e4 }  # losses are read at FER = target
