/** Runs hardware on vectors. */
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../errors";
import { portWidths } from "../hardware/beats";
import { copyWhole, sha256, writeTogether } from "../io/output";
import { findTool, requireTool, withScratch } from "../tools/process";
import { type Bench, SIMULATORS, type SimulatorName, simulators } from "../tools/simulators";
import { type Design, systemOf } from "./design";
import { hardwareFiles } from "./emit";
import { MANIFEST, readManifest, type StoredManifest } from "./manifest";
import { checkChoice } from "./options";
import { hlsSources, requireFolder, verilogSources } from "./sources";
import { vectorFiles } from "./vectors";

export interface VerifyOptions {
  /** A hardware folder, used as it is. Default: freshly emitted. */
  readonly hdl?: string;
  /** A vector folder, used as it is. Default: freshly made. */
  readonly vectors?: string;
  /** Default: Verilator, or Icarus if only that is installed. */
  readonly simulator?: SimulatorName;
  /** A VCD file to write, for a viewer or for `diff`. */
  readonly waves?: string;
}

export interface Verification {
  readonly passed: boolean;
  readonly simulator: SimulatorName;
  /** Frames that matched: all of them, or those before the failure. */
  readonly frames: number;
  /** Mean clocks a frame, back to back with no stalls. Null for HLS, whose C++ has no clock, and on failure. */
  readonly cyclesPerFrame: number | null;
  /** Clocks from the first beat in to the first frame's last beat out. */
  readonly latency: number | null;
  /** The first thing that went wrong. */
  readonly failure: string | null;
  readonly warnings: readonly string[];
}

export function defaultSimulator(): SimulatorName {
  const installed = (name: SimulatorName): boolean => simulators[name].needs.every(findTool);
  return !installed("verilator") && installed("icarus") ? "icarus" : "verilator";
}

export async function verify(design: Design, options: VerifyOptions = {}): Promise<Verification> {
  const name = checkChoice("simulator", options.simulator ?? defaultSimulator(), SIMULATORS);
  if (options.hdl !== undefined) requireFolder(options.hdl, 'Make one with "bittrue emit".');
  if (options.vectors !== undefined) requireFolder(options.vectors, 'Make one with "bittrue vectors".');
  const simulator = simulators[name];
  const { waves } = options;
  if (waves !== undefined && (simulator.language !== "verilog" || !/\.vcd$/i.test(waves))) {
    throw new InputError("waves: give a file name that ends in .vcd, and an RTL simulator.");
  }
  for (const tool of simulator.needs) requireTool(tool);

  return withScratch(async (scratch) => {
    // Links give the user's folders plain names: make and the simulators mishandle spaces and quotes.
    const place = (part: string, given: string | undefined, fresh: () => Record<string, string>): string => {
      if (given === undefined) writeTogether(join(scratch, part), fresh());
      else symlinkSync(resolve(given), join(scratch, part), "junction");
      return given ?? join(scratch, part);
    };
    const hdl = place("hdl", options.hdl, () => hardwareFiles(design));
    const vectors = place("vectors", options.vectors, () => vectorFiles(design).files);
    const manifest = existsSync(join(vectors, MANIFEST)) ? readManifest(vectors) : undefined;
    if (manifest) checkWidths(design, manifest, vectors);

    const top = `${systemOf(design).core().top}_tb`;
    const sources = (simulator.language === "c++" ? hlsSources(hdl) : verilogSources(hdl)).map(
      (path) => `hdl/${path}`,
    );
    if (simulator.language === "verilog") {
      const path = `tb/${top}.v`;
      const own = existsSync(join(hdl, path));
      if (!own) writeTogether(scratch, { [path]: hardwareFiles(design)[path] });
      sources.push(own ? `hdl/${path}` : path);
    }

    const bench: Bench = {
      scratch,
      top,
      sources,
      vectors: "vectors",
      frames: manifest?.frameCount,
      waves: waves && "waves.vcd",
    };
    const built = await simulator.build(bench);
    const outcome = built.ok
      ? verdict(await simulator.run(bench), manifest)
      : failed(`the build failed:\n${errorLines(built.output)}`);
    if (waves && existsSync(join(scratch, "waves.vcd"))) copyWhole(join(scratch, "waves.vcd"), waves);
    return { simulator: name, ...outcome, warnings: vectorWarnings(vectors, manifest) };
  });
}

type Outcome = Omit<Verification, "simulator" | "warnings">;

function failed(failure: string, frames: number = 0): Outcome {
  return { passed: false, frames, cyclesPerFrame: null, latency: null, failure };
}

/** Only the testbench's own word is a pass. Silence, or a clean exit without it, is not. */
function verdict({ ok, output }: { ok: boolean; output: string }, manifest?: StoredManifest): Outcome {
  const failure = /^FAIL:? (.*)$/m.exec(output)?.[1];
  if (failure !== undefined) {
    const frame = /^frame (\d+)/.exec(failure);
    const kind = frame && manifest?.frames[Number(frame[1])]?.kind;
    return failed(
      kind ? failure.replace(frame[0], `${frame[0]} (${kind})`) : failure,
      Number(frame?.[1] ?? 0),
    );
  }
  const pass = /^PASS frames=([1-9]\d*)(?: clocks=(\d+) latency=(\d+))?/m.exec(output);
  if (!ok || !pass) return failed(`the testbench ended without a verdict:\n${errorLines(output)}`);
  const [frames, clocks, latency] = pass.slice(1).map(Number);
  if (Number.isNaN(clocks))
    return { passed: true, frames, cyclesPerFrame: null, latency: null, failure: null };
  // From the first frame's end to the last one's, so that filling the pipeline is not counted.
  const cyclesPerFrame = frames === 1 ? clocks : (clocks - latency) / (frames - 1);
  return { passed: true, frames, cyclesPerFrame, latency, failure: null };
}

function errorLines(output: string): string {
  const lines = output.trim().split("\n");
  const first = lines.findIndex((line) => /error/i.test(line) && !/^(g\+\+|ccache|make)/.test(line));
  return (first < 0 ? lines.slice(-12) : lines.slice(first, first + 12)).join("\n");
}

function checkWidths(design: Design, manifest: StoredManifest, folder: string): void {
  const widths = portWidths(systemOf(design).core().ports);
  for (const port of ["inputBits", "outputBits", "statusBits"] as const) {
    if (manifest.widths[port] === widths[port]) continue;
    throw new InputError(
      `${join(folder, MANIFEST)}: widths.${port} is ${manifest.widths[port]}, but this design's is ${widths[port]}. ` +
        "The vectors belong to another design; make them again.",
    );
  }
}

function vectorWarnings(folder: string, manifest?: StoredManifest): string[] {
  if (!manifest)
    return [`The vectors have no ${MANIFEST}, so frames lost from the end of both files would go unseen.`];
  return ["stimulus.hex", "expected.hex"]
    .filter(
      (file) =>
        existsSync(join(folder, file)) && sha256(readFileSync(join(folder, file))) !== manifest.hashes[file],
    )
    .map((file) => `${file} has changed since its manifest was written.`);
}

export function describeVerification(result: Verification): string {
  if (!result.passed) return `FAILED under ${result.simulator}: ${result.failure}`;
  const clocks =
    result.cyclesPerFrame === null
      ? ""
      : `, ${result.cyclesPerFrame.toFixed(1)} clocks a frame on these vectors`;
  return `Passed under ${result.simulator}: ${result.frames} frames match the model${clocks}`;
}
