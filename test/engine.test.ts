import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { compare, compareShard, loadDesign, merge, writeVectors } from "../src";
import { systemOf } from "../src/flows/design";
import { render } from "../src/hardware/render";
import { range } from "../src/math/integer";
import { normalOf } from "../src/math/normal";
import { portableExp, portableLog } from "../src/math/portable";
import { bittrue } from "./support/cli";
import { edit, ROOT, read, scratch } from "./support/files";
import { WIDTHS } from "./support/native";
import { runCpp } from "./support/programs";

const SMALL = join(__dirname, "families", "ldpc", "contract.yaml");
const small = (...set: string[]) => loadDesign(SMALL, { set });
const FIXED = { models: ["fixed"], workers: 1 } as const;

function freshCache() {
  const folder = scratch();
  vi.stubEnv("BITTRUE_CACHE", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return () => (existsSync(join(folder, "kernels")) ? readdirSync(join(folder, "kernels")) : []);
}

describe("noise in both engines", () => {
  test("the portable log and exp are accurate", () => {
    for (const x of [1e-300, 2 ** -33, 0.024, 0.5, 0.72, 1.01, 15.9])
      expect(portableLog(x) / Math.log(x)).toBeCloseTo(1, 14);
    for (const x of [0, -1e-9, -0.35, -20, -699]) expect(portableExp(x) / Math.exp(x)).toBeCloseTo(1, 12);
  });

  test("C++ gives the model's samples to the last bit, and its quick ones stay within their bound", () => {
    const words = range(960).map(
      (i) => (i % 2 ? Math.imul(i, 0x9e3779b9) : Math.floor(1.0236 ** i) ^ -((i >> 1) & 1)) >>> 0,
    );
    const main = `#define NO_MAIN
      ${render("native/runtime.h", {})}
      const uint32_t WORDS[] = {${words}};
      int main() {
        for (int first = 0; first < 960; first += CHUNK) {
          Words words[CHUNK];
          Floats quick[CHUNK];
          for (int i = 0; i < CHUNK; i++) words[i] = splat<Words>(WORDS[first + i]);
          normals(words, quick);
          Floats quickest[CHUNK];
          quickest_normals(words, quickest);
          for (int i = 0; i < CHUNK; i++) {
            const double z = exact::normal(WORDS[first + i]);
            printf("%.17g %.17g %d\\n", z, exact::exp(-z * z), std::max(std::fabs(quick[i][1] - z), std::fabs(quickest[i][1] - z)) < NORMAL_ERROR);
          }
        }
      }`;
    const rows = runCpp({ "main.cpp": main }, ["-ffp-contract=off", "-w", WIDTHS[2].split(" ")[0]])
      .trim()
      .split("\n");
    expect(rows.map((row) => row.split(" ").map(Number))).toEqual(
      words.map(normalOf).map((z) => [z, portableExp(-z * z), 1]),
    );
  });
});

describe("engines", () => {
  test("concurrent first runs share one cache entry, and count as the model does on any number of workers", async () => {
    const entries = freshCache();
    const options = { models: ["fixed"], errors: 60, maxFrames: 3000 } as const;
    const runs = await Promise.all(
      [1, 3].map((workers) => compare(small(), { ...options, workers, engine: "native" })),
    );
    const model = await compare(small(), { ...options, workers: 1, engine: "model" });
    expect(runs).toEqual([model, model]);
    expect(entries()).toHaveLength(1);
  });

  test("a build that disagrees with the model is neither used nor kept", async () => {
    const entries = freshCache();
    const design = small();
    const { kernel } = systemOf(design).metric;
    const source = kernel.source("fixed");
    vi.spyOn(kernel, "source").mockReturnValue(source.replace("OFFSET = 1", "OFFSET = 2"));
    const notices = [];
    expect(await compare(design, { ...FIXED, onNotice: (notice) => notices.push(notice) })).toEqual(
      await compare(small(), { ...FIXED, engine: "model" }),
    );
    expect(notices).toEqual([expect.stringMatching(/disagrees with the fixed model/)]);
    expect(entries()).toEqual([]);
  });

  test("without a compiler the model runs, with one line that says so, unless native is demanded", () => {
    const env = { PATH: scratch() };
    const { status, stderr } = bittrue(["compare", SMALL, "--workers", "1"], { env });
    expect([status, stderr.match(/slower TypeScript models.*apt-get install g\+\+/g)?.length]).toEqual([
      0, 1,
    ]);
    expect(bittrue(["compare", SMALL, "--engine", "native"], { env }).status).toBe(3);
  });
});

describe("checkpoints", () => {
  test.each(["SIGINT", "SIGKILL"] as const)(
    "a run stopped by %s resumes to the unbroken result",
    async (signal) => {
      const file = join(scratch(), "run.json");
      const args = [
        "compare",
        SMALL,
        "--snr",
        "1,5",
        "--models",
        "fixed",
        "--errors",
        "1e6",
        "--max-frames",
        "4e5",
        "--workers",
        "1",
        "--json",
      ];
      // The slow engine is the one that is stopped, so that it cannot finish first.
      const child = spawn(
        process.execPath,
        [join(ROOT, "bin/bittrue.js"), ...args, "--engine", "model", "--checkpoint", file],
        { stdio: "ignore" },
      );
      const frontier = () => (existsSync(file) ? (JSON.parse(read(file)).notes.pages[1]?.frontier ?? 0) : 0);
      while (frontier() === 0 && child.exitCode === null) await setTimeout(50);
      child.kill(signal);
      expect(await once(child, "exit")).toEqual(signal === "SIGINT" ? [130, null] : [null, "SIGKILL"]);
      expect(frontier()).toSatisfy((frames) => frames > 0 && frames < 4e5);
      expect(bittrue([...args, "--checkpoint", file]).json()).toEqual(bittrue(args).json());
      // 100,000 failures and more, yet the file has not grown with them.
      expect(read(file).length).toBeLessThan(20_000);
    },
  );

  test("a finished one needs no more frames, and another run's or a damaged one is refused", async () => {
    const checkpoint = join(scratch(), "run.json");
    const first = await compare(small(), { ...FIXED, checkpoint });
    const onProgress = vi.fn();
    expect(await compare(small(), { ...FIXED, checkpoint, onProgress })).toEqual(first);
    expect(onProgress).not.toHaveBeenCalled();
    await expect(compare(small("decoder.offset=1"), { ...FIXED, checkpoint })).rejects.toThrow(
      /another run: decoder.offset differs/,
    );
    await expect(compare(small(), { ...FIXED, checkpoint, seed: 2 })).rejects.toThrow(
      /the option seed differs/,
    );
    edit(checkpoint, (text) => text.replace('"frameErrors":20', '"frameErrors":21'));
    await expect(compare(small(), { ...FIXED, checkpoint })).rejects.toThrow(/edited or damaged/);
    edit(checkpoint, (text) => text.slice(0, 100));
    await expect(compare(small(), { ...FIXED, checkpoint })).rejects.toThrow(/not a whole checkpoint/);
  });
});

describe("shards", () => {
  const options = { snr: "0:2:8", errors: 40, maxFrames: 20_011, workers: 2 };
  const shards = async (count: number, design = small(), given: object = options) => {
    const folder = scratch();
    const files = [];
    for (const i of range(count))
      files.push(await compareShard(design, { index: i + 1, count }, folder, given));
    return { folder, files };
  };

  test.each([1, 3, 7])("%d of them merge to the whole run, with no frame left to simulate", async (count) => {
    const { files } = await shards(count);
    const frames = vi.spyOn(Object.getPrototypeOf(systemOf(small()).metric), "simulate");
    onTestFinished(() => frames.mockRestore());
    const merged = await merge(files.toReversed(), { engine: "model", workers: 1 });
    expect(frames).not.toHaveBeenCalled();
    expect(merged).toEqual(await compare(small(), options));
  });

  test("a shard goes on from where it was stopped, and merge refuses it until then", async () => {
    const [folder, shard] = [scratch(), { index: 1, count: 1 }];
    let calls = 0;
    const onProgress = () => {
      if (++calls % 9 === 0) throw new Error("stopped");
    };
    await expect(compareShard(small(), shard, folder, { ...options, onProgress })).rejects.toThrow("stopped");
    await expect(merge([folder])).rejects.toThrow(/shard 1\/1 has not finished/);
    await compareShard(small(), shard, folder, options);
    expect(await merge([folder])).toEqual(await compare(small(), options));
  });

  test("merge names missing, doubled and foreign shards", async () => {
    const quick = { ...FIXED, engine: "model", snr: 1 };
    const { folder, files } = await shards(3, small(), quick);
    cpSync(files[0], join(folder, "copy.json"));
    await expect(merge([files[0], join(folder, "copy.json"), files[2]])).rejects.toThrow(
      /shard 1\/3 is given twice .*copy.json.*shard 2\/3 is missing/,
    );
    const other = await shards(3, small("formats.input.bits=5"), quick);
    await expect(merge([files[0], other.files[1], files[2]])).rejects.toThrow(
      /another run .* formats.input.bits differs/,
    );
    await expect(compareShard(small(), { index: 1, count: 2 }, folder, { snr: "auto" })).rejects.toThrow(
      /Give the points/,
    );
  });

  test("work from the command line", () => {
    const cwd = scratch();
    for (const shard of ["2/2", "1/2"])
      expect(bittrue(["compare", SMALL, "--shard", shard, "-o", "parts"], { cwd }).status).toBe(0);
    expect(bittrue(["merge", "parts", "--json"], { cwd }).json()).toEqual(
      bittrue(["compare", SMALL, "--json"]).json(),
    );
    expect(bittrue(["compare", SMALL, "--shard", "0/2", "-o", "parts"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/from 1 to N/),
    });
  });
});

test("failing frames replay as vectors, also on other formats, but not on another code", () => {
  const out = scratch();
  const { curves } = bittrue([
    "compare",
    SMALL,
    "--snr",
    "5",
    "--errors",
    "12",
    "--max-frames",
    "1e5",
    "-o",
    out,
    "--json",
  ]).json();
  const replay = join(out, "failures.json");
  const folder = scratch();
  const { frames } = writeVectors(small(), folder, { replay, formats: ["csv"] });
  expect(frames.filter(({ kind }) => kind === "failure")).toHaveLength(12);

  // Against what was sent, the replayed outputs have just the bit errors that compare counted.
  const { link } = systemOf(small()).metric;
  const outputs = read(folder, "expected.csv")
    .split("\n")
    .filter((row) => row.includes("failure"));
  const wrong = JSON.parse(read(replay)).points[0].frames.map((frame, i) => {
    const bits = outputs[i].split(",").slice(5).map(Number);
    return link.frame(1, 5, frame).payload.filter((bit, at) => bit !== bits[at]).length;
  });
  expect([Math.min(...wrong) > 0, wrong.reduce((a, b) => a + b)]).toEqual([true, curves.fixed[0].bitErrors]);

  expect(
    writeVectors(small("formats.input.bits=7"), scratch(), { replay, frames: 2 }).frames.at(-2)?.kind,
  ).toBe("failure");
  expect(() => writeVectors(small("code.rv=1"), scratch(), { replay })).toThrow(/another code or channel/);
});
