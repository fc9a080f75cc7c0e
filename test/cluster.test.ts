import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, compareOnSlurm, loadDesign } from "../src";
import { bittrue } from "./support/cli";
import { scratch } from "./support/files";

const SMALL = join(__dirname, "families", "ldpc", "contract.yaml");

test("on a real Slurm, a lost task is submitted again and the result is the local one", async ({ skip }) => {
  skip(!process.env.BITTRUE_TEST_SLURM, "no Slurm to test on; run the tests through scripts/local-slurm.sh");
  const design = loadDesign(SMALL);
  const folder = join(scratch(), "my $(run) 100%");
  const options = { models: ["fixed"], snr: [2, 6], errors: 300, maxFrames: 3e4 } as const;
  const notices: string[] = [];
  const labels = new Set<string>();
  // Held tasks cannot start, so the one that is cancelled is certain to be lost.
  const sbatch = ["--hold"];
  const onProgress = ({ label }) => {
    labels.add(label);
    const held = execFileSync("squeue", ["--noheader", "--array", "--format=%i", "--name=bittrue-small"], {
      encoding: "utf8",
    });
    if (sbatch.length === 0 || held === "") return;
    sbatch.pop();
    const [first, second, third] = held.trim().split("\n");
    execFileSync("scancel", [second]);
    execFileSync("scontrol", ["release", `${first},${third}`]);
  };
  const result = await compareOnSlurm(design, 3, folder, {
    ...options,
    sbatch,
    onProgress,
    onNotice: (text) => notices.push(text),
  });
  expect(result).toEqual(await compare(design, { ...options, workers: 1 }));
  expect(notices).toEqual(["Task 2 was lost, and is submitted again."]);
  expect(labels).toContain("3 of 3 tasks");

  const refused = bittrue(["compare", SMALL, "--slurm", "2", "--sbatch=--partition=none", "-o", scratch()]);
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/sbatch refused the job.*partition/s),
  });
});

test("without Slurm, --slurm says what to install and writes nothing", () => {
  const out = join(scratch(), "out");
  const result = bittrue(["compare", SMALL, "--slurm", "2", "-o", out], { env: { PATH: scratch() } });
  expect(result).toMatchObject({ status: 3, stderr: expect.stringMatching(/apt-get install slurm-client/) });
  expect(existsSync(out)).toBe(false);
});
