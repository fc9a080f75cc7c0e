/** The CI gate: golden files, and each design's budgets for equivalence, clocks, loss and area. */
import { MissingToolError } from "../../errors";
import { writeWhole } from "../../io/output";
import { type Gate, junitXml, markdownSummary } from "../../report/gates";
import { type CompareOptions, compare } from "../compare";
import { hardwareFiles, hardwareOutput } from "../emit";
import { synth } from "../synth";
import { vectorFiles, vectorOutput } from "../vectors";
import { describeVerification, type Verification, verify } from "../verify";
import { accept, type Drift, driftOf } from "./drift";
import { loadProject, PROJECT_FILE, type ProjectEntry } from "./project";

export interface CheckOptions extends Pick<CompareOptions, "workers" | "engine" | "onProgress" | "onNotice"> {
  /** Default: bittrue.yaml in the working folder. */
  readonly project?: string;
  /** Accept the drift by writing the new files. Budgets are never changed. */
  readonly update?: boolean;
  /** Check the golden files and nothing else. The other gates are reported as skipped. */
  readonly driftOnly?: boolean;
  /** Files to write the result to. */
  readonly junit?: string;
  readonly markdown?: string;
}

export interface CheckResult {
  /** No gate failed or lacked its tool. */
  readonly passed: boolean;
  readonly designs: readonly string[];
  readonly files: number;
  readonly drift: readonly Drift[];
  /** Where an update moved the files that the user had edited or added. */
  readonly kept: readonly string[];
  readonly gates: readonly Gate[];
}

type Finding = [passed: boolean, detail: string];

export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const entries = loadProject(options.project ?? PROJECT_FILE);
  const drift: Drift[] = [];
  const kept: string[] = [];
  const gates: Gate[] = [];
  let files = 0;
  for (const entry of entries) {
    const { design, vectors, hdl } = entry;
    const golden = async (): Promise<Finding> => {
      const outputs = [
        vectorOutput(vectors, vectorFiles(design).files),
        hardwareOutput(hdl, hardwareFiles(design)),
      ];
      const found = outputs.flatMap(driftOf).map((each) => ({ design: design.name, ...each }));
      const count = outputs.flatMap((output) => Object.keys(output.files)).length;
      files += count;
      drift.push(...found);
      if (options.update) kept.push(...outputs.flatMap(accept));
      if (found.length === 0) return [true, `no drift in ${count} files`];
      if (options.update) return [true, `updated ${found.length} of ${count} files`];
      const advice = `drift in ${found.length} of ${count} files. If it is intended, run "bittrue check --update".`;
      return [false, [advice, ...found.map(({ file, detail }) => `${file} ${detail}`)].join("\n")];
    };
    gates.push(await gateOf(design.name, "golden files", golden));
    const absent =
      drift.some((each) => each.design === design.name && each.kind === "missing") && !options.update;
    const excuse = options.driftOnly
      ? "only drift was asked for"
      : absent
        ? "golden files are missing"
        : undefined;
    for (const [name, run] of budgetsOf(entry, options)) {
      const skipped: Gate = { design: design.name, name, state: "skipped", detail: excuse ?? "", seconds: 0 };
      gates.push(excuse ? skipped : await gateOf(design.name, name, run));
    }
  }
  if (options.junit) writeWhole(options.junit, junitXml(gates));
  if (options.markdown) writeWhole(options.markdown, markdownSummary(gates));
  const passed = gates.every(({ state }) => state === "passed" || state === "skipped");
  return { passed, designs: entries.map(({ design }) => design.name), files, drift, kept, gates };
}

async function gateOf(design: string, name: string, run: () => Promise<Finding>): Promise<Gate> {
  const started = performance.now();
  const outcome = await run().then(
    ([passed, detail]) => ({ state: passed ? "passed" : "failed", detail }) as const,
    (error: unknown) => {
      if (error instanceof MissingToolError) return { state: "missing tool", detail: error.message } as const;
      throw error;
    },
  );
  return { design, name, ...outcome, seconds: Math.round(performance.now() - started) / 1000 };
}

/** The RTL gates run on the folders as they stand, so they judge a user's edit too. */
function budgetsOf(
  { design, vectors, hdl, budgets }: ProjectEntry,
  options: CheckOptions,
): [string, () => Promise<Finding>][] {
  const { maxCycles, maxLoss, maxLuts, device } = budgets;
  const own = budgets.rtl ?? hdl;
  const gates: [string, () => Promise<Finding>][] = [];
  let timed: Verification | undefined;
  for (const simulator of budgets.verify) {
    gates.push([
      `equivalence (${simulator})`,
      async () => {
        const result = await verify(design, { hdl: simulator === "hls" ? hdl : own, vectors, simulator });
        if (simulator !== "hls") timed = result;
        return [result.passed, describeVerification(result)];
      },
    ]);
  }
  if (maxCycles !== undefined) {
    gates.push([
      "cycles",
      async () => {
        const result = timed ?? (await verify(design, { hdl: own, vectors }));
        if (result.cyclesPerFrame === null) return [false, `not measured. ${describeVerification(result)}`];
        return [
          result.cyclesPerFrame <= maxCycles,
          `${result.cyclesPerFrame.toFixed(1)} clocks a frame on the vectors; at most ${maxCycles}`,
        ];
      },
    ]);
  }
  if (maxLoss !== undefined) {
    gates.push([
      "loss",
      async () => {
        const loss = (await compare(design, { ...options, ...budgets.compare, models: ["fixed", "float"] }))
          .loss.quantization;
        if (loss.db === null) return [false, `not measured: ${loss.reason}`];
        return [
          loss.db <= maxLoss,
          `${loss.db.toFixed(3)} dB (95% interval ${loss.low.toFixed(3)} to ${loss.high.toFixed(3)}); at most ${maxLoss}`,
        ];
      },
    ]);
  }
  if (maxLuts !== undefined) {
    gates.push([
      "area",
      async () => {
        const { luts, yosys } = await synth(design, { hdl: own, target: device, fmax: false });
        return [luts <= maxLuts, `${luts} ${device} LUTs from Yosys ${yosys}; at most ${maxLuts}`];
      },
    ]);
  }
  return gates;
}
