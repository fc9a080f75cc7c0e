import type { Command } from "commander";
import { decoder } from "../flows/codec";
import { systemOf } from "../flows/design";
import { parseRealFrames } from "../io/frames";
import { MODELS, type Model } from "../metrics/metric";
import { readFrames } from "./input";
import { type DesignFlags, designCommand, designFrom, print } from "./shared";

export function decodeCommand(program: Command): void {
  designCommand(
    program,
    "decode",
    "one frame of real numbers a line in (a positive LLR means 0), decisions out",
  )
    .argument("[file]", "default: standard input")
    .option("--model <model>", MODELS.join(", "), "fixed")
    .action(async (source: string, file: string | undefined, flags: DesignFlags & { model: Model }) => {
      const design = designFrom(source, flags);
      const decode = decoder(design, flags.model);
      const { text, label } = await readFrames(file);
      const frames = parseRealFrames(text, systemOf(design).frameLengths, label).map((samples) => {
        const { output, status } = decode(samples);
        return { output: output instanceof Uint8Array ? output.join("") : Array.from(output), ...status };
      });
      print(flags, { model: flags.model, frames }, () =>
        frames.map(({ output }) => [output].flat().join(" ")),
      );
    });
}
