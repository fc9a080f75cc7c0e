import type { Command } from "commander";
import { encoderOf } from "../flows/codec";
import { parseBitFrames } from "../io/frames";
import { decodeText } from "../io/text";
import { readFrames } from "./input";
import { type DesignFlags, designCommand, designFrom, print } from "./shared";

export function encodeCommand(program: Command): void {
  designCommand(program, "encode", "lines of payload bits in, lines of transmitted bits out")
    .argument("[file]", "default: standard input")
    .action(async (source: string, file: string | undefined, flags: DesignFlags) => {
      const encoder = encoderOf(designFrom(source, flags));
      const { bytes, label } = await readFrames(file);
      const words = parseBitFrames(decodeText(bytes, label), encoder.payloadBits, label).map((payload) =>
        encoder.encode(payload).join(""),
      );
      print(flags, { frames: words.map((output) => ({ output })) }, () => words);
    });
}
