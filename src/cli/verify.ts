import type { Command } from "commander";
import { describeVerification, type VerifyOptions, verify } from "../flows/verify";
import { SIMULATORS } from "../tools/simulators";
import { type DesignFlags, designCommand, designFrom, Exit, print, warn } from "./shared";

export function verifyCommand(program: Command): void {
  designCommand(program, "verify", "run the hardware on the vectors")
    .option("--hdl <dir>", "use this hardware as it is")
    .option("--vectors <dir>", "use these vectors as they are")
    .option("--simulator <name>", `${SIMULATORS.join(", ")}; default: the first RTL simulator installed`)
    .option("--waves <file>", "write a VCD, for a viewer or for diff")
    .action(async (source: string, flags: DesignFlags & VerifyOptions) => {
      const result = await verify(designFrom(source, flags), flags);
      result.warnings.forEach(warn);
      print(flags, result, () => [describeVerification(result)]);
      if (!result.passed) process.exitCode = Exit.failed;
    });
}
