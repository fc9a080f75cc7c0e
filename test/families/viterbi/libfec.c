// Counts the frame errors of libfec's K = 7 decoder, with a source, encoder and channel of this file's own.
//   usage: libfec EBN0_DB PAYLOAD_BITS FRAMES
#include <fec.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double gaussian(void) { return sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48()); }

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const int k = atoi(argv[2]), frames = atoi(argv[3]), steps = k + 6;
  const double sigma = sqrt(steps / (k * pow(10, atof(argv[1]) / 10)));
  int taps[2] = {0x4f, 0x6d};  // 171 and 133 octal, with the current input in bit 0
  unsigned char symbols[2 * steps], sent[k / 8], received[k / 8];
  void* decoder = create_viterbi27_port(k);
  set_viterbi27_polynomial_port(taps);
  srand48(1);

  int errors = 0;
  for (int frame = 0; frame < frames; frame++) {
    for (int i = 0; i < k / 8; i++) sent[i] = lrand48() >> 8;
    unsigned shifter = 0;
    for (int t = 0; t < steps; t++) {
      shifter = shifter << 1 | (t < k && sent[t / 8] >> (7 - t % 8) & 1);
      for (int i = 0; i < 2; i++) {
        const double level = (__builtin_parity(shifter & taps[i]) ? 1 : -1) + sigma * gaussian();
        symbols[2 * t + i] = fmin(255, fmax(0, 128 + 32 * level));
      }
    }
    init_viterbi27_port(decoder, 0);
    update_viterbi27_blk_port(decoder, symbols, steps);
    chainback_viterbi27_port(decoder, received, k, 0);
    errors += memcmp(sent, received, k / 8) != 0;
  }
  printf("%d\n", errors);
  return 0;
}
