import { describe, expect, test } from "vitest";
import { InputError, info } from "../../../src";
import { range } from "../../../src/math/integer";
import { outsideJson, outsidePath, outsideTest } from "../../support/outside";
import { design, designOn, edgesHash, grid, parts, rowsOf, someBits, unsatisfied } from "./support";

// One matrix, written out by hand and in every dialect.
const BASE = [
  [0, 2, -1, 1],
  [1, -1, 0, 0],
];
const ROWS = [
  [0, 5, 10],
  [1, 3, 11],
  [2, 4, 9],
  [1, 6, 9],
  [2, 7, 10],
  [0, 8, 11],
];
const COLUMNS = range(12).map((c) => range(6).filter((r) => ROWS[r].includes(c)));
const DENSE = ROWS.map((row) => range(12).map((c) => Number(row.includes(c))));

function alist(first: number[][], second: number[][], padded = false) {
  const most = [first, second].map((lists) => Math.max(...lists.map((list) => list.length)));
  const lists = [first, second].flatMap((half, h) =>
    half.map((list) => range(padded ? most[h] : list.length).map((i) => (list[i] ?? -1) + 1)),
  );
  return grid([
    [first.length, second.length],
    most,
    first.map((l) => l.length),
    second.map((l) => l.length),
    ...lists,
  ]);
}

const ALIST = alist(COLUMNS, ROWS);
const MARKET = `%%MatrixMarket matrix coordinate integer general\n% note\n6 12 18\n${grid(ROWS.flatMap((row, r) => row.map((c) => [r + 1, c + 1, 1])))}`;
const entries = BASE.flatMap((row, r) =>
  row.flatMap((s, c) => (s < 0 ? [] : [[c === 0 ? r : "", c, 9, s + 3, 9, 9, 9, 9, 9, 9]])),
);
const TABLE = `Row index;Column index;Set index\n;;0;1;2;3;4;5;6;7\n${grid(entries, ";")}`;
const rowsFrom = (content: string | Uint8Array, code = {}) =>
  rowsOf(parts(designOn(content, code)).code.source.matrix);

describe("matrix files", () => {
  const dialects: [string, string, object?][] = [
    ["alist", ALIST],
    ["padded alist", alist(COLUMNS, ROWS, true)],
    ["rows-first alist", alist(ROWS, COLUMNS)],
    ["dense", grid(DENSE)],
    ["dense without separators", grid(DENSE, "")],
    ["dense from NumPy", grid(DENSE.map((row) => row.map((bit) => bit.toExponential(18))))],
    ["base", grid(BASE), { z: 3 }],
    ["base with dashes", grid(BASE).replaceAll("-1", "-"), { z: 3 }],
    [
      "base with left shifts",
      grid([
        [0, 1, -1, 2],
        [2, -1, 0, 0],
      ]),
      { z: 3, shifts: "left" },
    ],
    [
      "base with large shifts",
      grid([
        [3, 5, -11, 301],
        [1, -1, 0, 0],
      ]),
      { z: 3, wrapShifts: true },
    ],
    ["qc", `4 2 3\n\n${grid(BASE)}`],
    ["MatrixMarket", MARKET],
    ["3GPP table", TABLE, { z: 3 }],
  ];

  test.each(dialects)("%s reads the same however it is saved", (_, text, code) => {
    const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
    const saved = [
      text,
      `\ufeff${text.replaceAll("\n", "\r\n")}`,
      text.replaceAll("\n", "\r").trimEnd(),
      utf16,
      Buffer.from(utf16).swap16(),
      Buffer.from(`# Größe\n${text}\n\n`, "latin1"),
      `My parity check matrix\n${text}`,
      ...["\t", ",", ";", " , "].map((mark) => text.replace(/(?<=[\d-]) (?=[\d-])/g, mark)),
    ];
    for (const content of saved) expect(rowsFrom(content, code)).toEqual(ROWS);
  });

  test("circulants are found in a flat file, and z: 1 keeps it serial", () => {
    expect(info(designOn(ALIST))).toMatchObject({ z: 3, datapath: { lanes: 3 } });
    expect(info(designOn(ALIST, { z: 1 }))).toMatchObject({ z: 1, datapath: { lanes: 1 } });
  });

  test("a guess that rows come first is announced, and can be overruled", () => {
    expect(info(designOn(alist(ROWS, COLUMNS))).warnings).toEqual([expect.stringMatching(/read rows first/)]);
    const tall = [
      [0, 1],
      [1, 2],
      [0, 2],
      [0, 1],
    ];
    expect(
      rowsFrom(
        alist(
          [
            [0, 2, 3],
            [0, 1, 3],
            [1, 2],
          ],
          tall,
        ),
        { rowsFirst: false },
      ),
    ).toEqual(tall);
  });

  test("a .qc mask punctures its block columns", () => {
    expect([...parts(designOn(`4 2 3\n${grid(BASE)}\n1 0 1 1\n`)).code.sent]).toEqual([
      0, 1, 2, 6, 7, 8, 9, 10, 11,
    ]);
  });

  test.each([
    ["", {}, /holds no matrix/],
    [new Uint8Array([80, 75, 3, 4, 0, 0]), {}, /not a text file/],
    [ALIST.slice(0, -9), {}, /h.txt:\d+: the alist ends early/],
    [
      ALIST.replace("1 6 11", "1 6 12"),
      {},
      /h.txt:17: list 1 of the second half is "1 6 12", but the first half implies "1 6 11"/,
    ],
    [ALIST.replace("1 6 11", "1 6 13"), {}, /h.txt:17: index 13 is outside 1 to 12/],
    [ALIST.replace("1 6 11", "1 6 6"), {}, /h.txt:17: index 6 is repeated/],
    [`${ALIST}5\n`, {}, /h.txt:23: more entries/],
    [ALIST, { z: 2 }, /code.z: the matrix is not made of circulants of size 2/],
    ["2000000000 1000000000\n3 6\n3 3 3\n", {}, /h.txt:1: .* from 1 to 262144/],
    [grid(BASE), {}, /code.z: missing/],
    [grid(BASE), { z: 2 }, /h.txt:1: shift 2 is not below z/],
    [grid(BASE), { z: 1e9 }, /from 1 to 262144/],
    ["0 2 -1 l\n1 -1 0 0\n", { z: 3 }, /h.txt:1: "l" is not a whole number/],
    ["#DIV/0!,2,-1,1\n1,-1,0,0\n", { z: 3 }, /h.txt:1: "#DIV\/0!" is not a whole number/],
    ["0 2 -1 1\n1 -1 0\n", { z: 3 }, /h.txt:2: 3 entries, where 4 are expected/],
    ["0,2,-1,1\n1,,0,0\n", { z: 3 }, /h.txt:2: a cell is empty/],
    [`4 3 3\n${grid(BASE)}`, {}, /h.txt:1: 3 block rows are announced, but 2/],
    [`4 2 3\n${grid(BASE)}`, { z: 5 }, /code.z: .* says that z is 3/],
    [MARKET.replace("6 12 1\n", "6 12 5\n"), {}, /h.txt:21: 5 is not a bit/],
    [MARKET.replace("6 12 1\n", ""), {}, /18 entries are announced, but 17/],
    [TABLE, { z: 17 }, /code.z: 17 is no 5G lifting size/],
    ["4 2 8\n1 2\n1 1 1 1\n2 2\n1 3\n", {}, /h.txt:1: this is a matrix over GF\(8\)/],
    ["1 0\n0 1\n", {}, /code: the matrix has full column rank/],
    ["0 0 0\n", {}, /code: the matrix has no ones/],
  ])("bad file %# gets an error that names the cause", (content, code, message) => {
    expect(() => designOn(content, code)).toThrow(InputError);
    expect(() => designOn(content, code)).toThrow(message);
  });

  outsideTest(
    "every binary outside matrix gives its expected facts, and encodes; the others are refused",
    () => {
      for (const [name, expected] of Object.entries<Record<string, number>>(
        outsideJson("expected.json").matrices,
      )) {
        const code = { file: outsidePath("matrices", name), z: expected.z };
        if (expected.q) {
          expect(() => design(code), name).toThrow(`over GF(${expected.q})`);
          continue;
        }
        const { n, m, rank, edges, maxColDegree, maxRowDegree, edgesSha256 } = expected;
        const subject = design(code);
        const transmitted = n - (expected.puncturedBlockCols?.length ?? 0) * (expected.z ?? 0);
        expect(info(subject), name).toMatchObject({
          n,
          m,
          rank,
          edges,
          k: n - rank,
          transmitted,
          maxColumnDegree: maxColDegree,
          maxRowDegree,
        });
        const ldpc = parts(subject).code;
        const rows = rowsOf(ldpc.source.matrix);
        expect([name, edgesHash(rows), unsatisfied(rows, ldpc.codeword(someBits(n - rank)))]).toEqual([
          name,
          edgesSha256,
          0,
        ]);
      }
    },
  );
});
