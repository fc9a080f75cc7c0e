import { Command, CommanderError } from "commander";
import { InputError, MissingToolError, ToolError } from "../errors";
import { packageJson } from "../package";
import { cleanUpOnSignals } from "../tools/exit";
import { checkCommand } from "./check";
import { compareCommand } from "./compare";
import { constructCommand } from "./construct";
import { decodeCommand } from "./decode";
import { diffCommand } from "./diff";
import { emitCommand } from "./emit";
import { encodeCommand } from "./encode";
import { infoCommand } from "./info";
import { initCommand } from "./init";
import { listCommand } from "./list";
import { mergeCommand } from "./merge";
import { optimizeCommand } from "./optimize";
import { runCommand } from "./run";
import { schemaCommand } from "./schema";
import { shapingCommands } from "./shaping";
import { Exit } from "./shared";
import { sweepCommand } from "./sweep";
import { synthCommand } from "./synth";
import { taskCommand } from "./task";
import { vectorsCommand } from "./vectors";
import { verifyCommand } from "./verify";

const COMMANDS: readonly ((program: Command) => void)[] = [
  runCommand,
  listCommand,
  initCommand,
  infoCommand,
  encodeCommand,
  decodeCommand,
  shapingCommands,
  vectorsCommand,
  emitCommand,
  verifyCommand,
  compareCommand,
  mergeCommand,
  optimizeCommand,
  sweepCommand,
  synthCommand,
  diffCommand,
  checkCommand,
  constructCommand,
  schemaCommand,
  taskCommand,
];

function statusOf(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.done : Exit.badInput;
  if (!(error instanceof InputError || error instanceof MissingToolError || error instanceof ToolError))
    throw error;
  process.stderr.write(`error: ${error.message}\n`);
  if (error instanceof InputError) return Exit.badInput;
  return error instanceof MissingToolError ? Exit.missingTool : Exit.failed;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

cleanUpOnSignals();

const { version, description } = packageJson<{ version: string; description: string }>("package.json");
const program: Command = new Command("bittrue").description(description).version(version).exitOverride();
for (const register of COMMANDS) register(program);
program.parseAsync().catch((error: unknown) => {
  process.exitCode = statusOf(error);
});
