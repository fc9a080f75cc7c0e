import type { Command } from "commander";
import { type VectorFormat, type VectorOptions, writeVectors } from "../flows/vectors";
import { withSampleFlags } from "./input";
import { type DesignFlags, designCommand, designFrom, listArgument, numberArgument, print } from "./shared";

type Flags = DesignFlags & VectorOptions & { readonly out: string; readonly format?: VectorFormat[] };

export function vectorsCommand(program: Command): void {
  withSampleFlags(designCommand(program, "vectors", "write test vectors from the fixed-point model"))
    .requiredOption("-o, --out <dir>", "the folder to write")
    .option("--frames <n>", "noisy frames, beside the directed ones", numberArgument)
    .option("--seed <n>", "default: the design's", numberArgument)
    .option("--format <list>", "also write coe, mif or csv", listArgument)
    .option("--traces", "also write the model's inner values for each frame")
    .option("--replay <file>", "use the failing frames of a failures.json in place of noisy ones")
    .option("--samples <file>", "use just the frames of this capture")
    .option("--force", "overwrite edited files")
    .action((source: string, flags: Flags) => {
      const manifest = writeVectors(designFrom(source, flags), flags.out, {
        ...flags,
        formats: flags.format,
      });
      print(flags, manifest, () => [
        `Wrote ${manifest.frameCount} frames to ${flags.out}`,
        ...coverageLines(manifest.coverage),
        ...manifest.missed.map((corner) => `Not covered: ${corner}`),
      ]);
    });
}

function coverageLines(coverage: Record<string, number>): string[] {
  const corners = Object.keys(coverage);
  const holes = corners.filter((corner) => coverage[corner] === 0);
  if (corners.length === 0) return [];
  return [
    `They reach ${corners.length - holes.length} of the model's ${corners.length} corners${holes.length > 0 ? `; not ${holes.join(", ")}` : ""}`,
  ];
}
