// Feeds the generated HLS decoder of a design named "bench": one byte a sample in, one byte a symbol out.
#include <cstdio>

#include "bench_decoder_hls.cpp"

int main() {
  bittrue::Stream<bench_decoder_in> in;
  bittrue::Stream<bench_decoder_out> out;
  for (unsigned char frame[COLUMNS][SAMPLES]; std::fread(frame, sizeof frame, 1, stdin) == 1;) {
    for (int column = 0; column < COLUMNS; column++) {
      auto beat = bittrue::empty_beat<bench_decoder_in>();
      for (int i = 0; i < SAMPLES; i++) bittrue::set_bits(beat, 8 * i, 8, frame[column][i]);
      in.write(beat);
    }
    bench_decoder_hls(in, out);
    while (!out.empty()) std::putchar(int(bittrue::get_bits(out.read(), 0, 8)));
  }
}
