import type { Command } from "commander";
import { type VectorFormat, type VectorOptions, writeVectors } from "../flows/vectors";
import { type DesignFlags, designCommand, designFrom, listArgument, numberArgument, print } from "./shared";

type Flags = DesignFlags & VectorOptions & { readonly out: string; readonly format?: VectorFormat[] };

export function vectorsCommand(program: Command): void {
  designCommand(program, "vectors", "write test vectors from the fixed-point model")
    .requiredOption("-o, --out <dir>", "the folder to write")
    .option("--frames <n>", "noisy frames, beside the directed ones", numberArgument)
    .option("--seed <n>", "default: the design's", numberArgument)
    .option("--format <list>", "also write coe, mif or csv", listArgument)
    .option("--traces", "also write the model's inner values for each frame")
    .option("--replay <file>", "use the failing frames of a failures.json in place of noisy ones")
    .option("--force", "overwrite edited files")
    .action((source: string, flags: Flags) => {
      const manifest = writeVectors(designFrom(source, flags), flags.out, {
        ...flags,
        formats: flags.format,
      });
      print(flags, manifest, () => [
        `Wrote ${manifest.frameCount} frames to ${flags.out}`,
        ...manifest.missed.map((corner) => `Not covered: ${corner}`),
      ]);
    });
}
