/** The peer of `viterbi-k7` in the speed benchmark: libfec's decoder alone. It needs Debian's libfec-dev. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { info, loadDesign } from "../src";
import { execute } from "../src/tools/process";

/** `create_viterbi27` picks the fastest variant that the library was built with and the processor has. */
const PROGRAM = `
#include <fec.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { STEPS = K + 6, FRAMES = 64 };
static unsigned char sent[FRAMES][K / 8], symbols[FRAMES][2 * STEPS], decided[K / 8];

static double seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

int main(void) {
  const double sigma = 0.6;  // 4.5 dB, where next to no frame fails
  for (int f = 0; f < FRAMES; f++) {
    for (int i = 0; i < K / 8; i++) sent[f][i] = lrand48() >> 8;
    unsigned shifter = 0;
    for (int t = 0; t < STEPS; t++) {
      shifter = shifter << 1 | (t < K && sent[f][t / 8] >> (7 - t % 8) & 1);
      for (int i = 0; i < 2; i++) {
        const double noise = sigma * sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48());
        const int bit = __builtin_parity(shifter & (i ? V27POLYB : V27POLYA));
        symbols[f][2 * t + i] = fmin(255, fmax(0, 128 + 32 * (2 * bit - 1 + noise)));
      }
    }
  }

  void* decoder = create_viterbi27(K);
  long frames = 0, failures = 0;
  const double start = seconds();
  while (seconds() - start < 1) {
    for (int f = 0; f < FRAMES; f++, frames++) {
      init_viterbi27(decoder, 0);
      update_viterbi27_blk(decoder, symbols[f], STEPS);
      chainback_viterbi27(decoder, decided, K, 0);
      failures += memcmp(sent[f], decided, K / 8) != 0;
    }
  }
  if (failures > frames / 10) return puts("it does not decode"), 1;
  printf("%f\\n", frames * K / (seconds() - start) / 1e6);
  return 0;
}
`;

/** Builds the timing program in `scratch`. Each call of the result runs it for a second, and gives payload Mb/s. */
export async function libfecDecoder(scratch: string): Promise<() => Promise<number>> {
  const outputOf = async (program: string, args: string[]): Promise<string> => {
    const { ok, output } = await execute(program, args, scratch);
    if (!ok) throw new Error(`libfec's timing program failed: ${output.trim()}`);
    return output;
  };
  const { k } = info(loadDesign("viterbi-k7"));
  writeFileSync(join(scratch, "libfec.c"), PROGRAM);
  await outputOf("gcc", ["-O2", `-DK=${k}`, "-o", "libfec", "libfec.c", "-lfec", "-lm"]);
  return async () => Number(await outputOf(join(scratch, "libfec"), []));
}
