/** Damaged copies of good files must be read or refused with an InputError: never a crash, never a hang. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  diff,
  InputError,
  info,
  listPresets,
  loadDesign,
  parseDesign,
  readSamples,
  writeVectors,
} from "../src";
import { ROOT, read, scratch } from "./support/files";
import { npy } from "./support/npy";

const RUNS = Number(process.env.BITTRUE_TEST_RUNS ?? 1);
const PIECES = [
  "",
  "0",
  "1",
  "-1",
  "7",
  "999999999",
  "1e99",
  "\n",
  " ",
  ",",
  ";",
  ".",
  ":",
  "x",
  "#",
  "{",
  "[",
  "*a",
  "&a",
  '"',
  "\0",
  "\xff",
  "$end",
  "null",
  "__proto__",
];

function damaged(good: string | Buffer) {
  const text = Buffer.from(good).toString("latin1");
  const cut = fc.tuple(fc.nat(text.length), fc.nat(4), fc.constantFrom(...PIECES));
  return fc.noBias(fc.array(cut, { minLength: 1, maxLength: 3 })).map((cuts) =>
    Buffer.from(
      cuts.reduce((now, [at, length, piece]) => now.slice(0, at) + piece + now.slice(at + length), text),
      "latin1",
    ),
  );
}

function fuzz(name: string, good: string | Buffer, use: (path: string) => unknown, runs = 150) {
  const path = join(scratch({ [name]: good }), name);
  use(path);
  let refused = 0;
  const attempt = (bytes: Buffer) => {
    writeFileSync(path, bytes);
    try {
      use(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused++;
    }
  };
  fc.assert(fc.property(damaged(good), attempt), { numRuns: runs * RUNS });
  expect(refused).toBeGreaterThan(0);
}

const tiny = () =>
  parseDesign(
    { family: "ldpc", code: { file: "h" }, decoder: { iterations: 2 } },
    { folder: scratch({ h: "1 1 1 0\n0 1 1 1" }) },
  );

test.each([
  ["alist", "4 2\n2 3\n1 2 2 1\n3 3\n1\n1 2\n1 2\n2\n1 2 3\n2 3 4\n", undefined],
  ["qc", "4 2 3\n0 2 -1 1\n1 -1 0+1 0\n1 1 0 1\n", undefined],
  ["base", "0,2,-1,1\n1,-1,0,0\n", 3],
  ["dense", "1 1 1 0\n0 1 1 1\n", undefined],
  [
    "MatrixMarket",
    "%%MatrixMarket matrix coordinate pattern general\n2 4 4\n1 1\n1 2\n2 3\n2 4\n",
    undefined,
  ],
  ["3GPP", ";;0;1;2;3;4;5;6;7\n0;0;1;1;1;1;1;1;1;1\n;1;2;2;2;2;2;2;2;2\n;2;0;0;0;0;0;0;0;0\n", 3],
])("a matrix as %s", (_, text, z) =>
  fuzz("h.txt", text, (file) => info(parseDesign({ family: "ldpc", code: { file, z } }))),
);

test("a design of each family", () => {
  const presets = new Map(
    listPresets()
      .toReversed()
      .map(({ name, family }) => [family, name]),
  );
  for (const name of presets.values()) {
    fuzz(
      "d.yaml",
      read(ROOT, "designs", `${name}.yaml`).replace(/ *#.*/g, ""),
      (path) => info(loadDesign(path)),
      80,
    );
  }
});

test.each([
  ["s.csv", "a,b,c,d\n1.5,-2,3,4\n0,1e3,-inf,2\n"],
  ["s.npy", npy("<f4", [2, 4], new Float32Array(8))],
])("samples as %s", (name, content) => {
  const design = tiny();
  fuzz(name, content, (path) => readSamples(design, path));
});

test("dumps", () => {
  const [design, vectors] = [tiny(), scratch()];
  writeVectors(design, vectors, { frames: 0, traces: true });
  const use = (path: string) => diff(design, path, { vectors });
  const names = [
    "aclk",
    "aresetn",
    "m_axis_tvalid",
    "m_axis_tready",
    "m_axis_tlast",
    "m_axis_tdata",
    "m_axis_tuser",
  ];
  const variables = names
    .map((name, i) => `$var wire ${[1, 1, 1, 1, 1, 8, 14][i]} ${name[1] + i} ${name} $end\n`)
    .join("");
  const wave = `$scope module t $end\n${variables}$upscope $end\n$enddefinitions $end\n#0\n0c0\n1r1\n1_2\n1_3\n0_4\nb1 _5\nb1 _6\n#5\n1c0\n`;
  fuzz("d.vcd", wave, use, 60);
  fuzz("d.txt", read(vectors, "expected.hex"), use, 60);
  fuzz("frame_0002.csv", read(vectors, "traces/frame_0002.csv"), use, 60);
});
