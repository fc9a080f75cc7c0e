/** The largest error of the kernels' quick normal samples, over all 2^32 words. It must stay under their bound. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { render } from "../src/hardware/render";
import { hostCompiler } from "../src/tools/compiler";
import { execute, withScratch } from "../src/tools/process";

// The upper half of the words mirrors the lower by its sign bit alone. Above 2^24, the words that round to
// one float give one quick sample while the exact one rises, so the ends of each such run bound it.
const MAIN = `int main() {
  std::vector<uint32_t> words;
  for (uint32_t w = 0; w < 1u << 31; w++) {
    if (w < 1 << 24 || w + 1 == 1u << 31 || float(w) != float(w - 1) || float(w) != float(w + 1)) words.push_back(w);
  }
  words.resize(words.size() + CHUNK * GROUP);
  double worst[2] = {};
  for (size_t first = 0; first + CHUNK * GROUP <= words.size(); first += CHUNK * GROUP) {
    Words in[CHUNK];
    Floats out[2][CHUNK];
    std::memcpy(in, &words[first], sizeof in);
    normals(in, out[0]);
    quickest_normals(in, out[1]);
    for (int i = 0; i < CHUNK * GROUP; i++) {
      const double z = exact::normal(words[first + i]);
      for (int way = 0; way < 2; way++) worst[way] = std::max(worst[way], std::fabs(out[way][i / GROUP][i % GROUP] - z));
    }
  }
  printf("portable %.2e, quickest %.2e, bound %.0e\\n", worst[0], worst[1], NORMAL_ERROR);
  return std::max(worst[0], worst[1]) >= NORMAL_ERROR;
}`;

withScratch(async (scratch) => {
  const { program, flags } = await hostCompiler(scratch);
  writeFileSync(join(scratch, "main.cpp"), `#define NO_MAIN\n${render("native/runtime.h", {})}\n${MAIN}`);
  const built = await execute(program, [...flags, "-o", "main", "main.cpp"], scratch);
  const { ok, output } = built.ok ? await execute(join(scratch, "main"), [], scratch) : built;
  console.log(output);
  process.exitCode = ok ? 0 : 1;
});
