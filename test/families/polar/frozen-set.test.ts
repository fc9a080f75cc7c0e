import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compare, construct, info } from "../../../src";
import { nrOrder } from "../../../src/families/polar/code/nr";
import { predictedFer, reliabilities } from "../../../src/families/polar/code/reliability";
import { read, scratch } from "../../support/files";
import { outsideJson, outsidePath, outsideTest } from "../../support/outside";
import { gaussianTail } from "../../support/statistics";
import { blockOf, polar } from "./support";

const rising = (values: number[]) => values.toSorted((a, b) => a - b);
const fromFile = (content: string | Uint8Array, code: object = {}) =>
  polar({ n: 16, k: 8, file: "set.txt", ...code }, {}, scratch({ "set.txt": content }));

describe("constructions", () => {
  test("Bhattacharyya parameters are those of the erasure channel", () => {
    // Z = 1/2, for which Arikan's recursion gives these in 256ths.
    const { errorRates, order } = reliabilities("bhattacharyya", 8, 1, 10 * Math.log10(Math.LN2));
    expect(errorRates.map((rate) => Number((512 * rate).toFixed(6)))).toEqual([
      255, 225, 207, 81, 175, 49, 31, 1,
    ]);
    expect(order).toEqual([0, 1, 2, 4, 3, 5, 6, 7]);
  });

  test("the Gaussian approximation is exact for the last bit, and predicts the simulated SC error rate", async () => {
    expect(
      reliabilities("gaussian", 8, 1 / 8, 3).errorRates[7] / gaussianTail(Math.sqrt(2 * 10 ** 0.3)),
    ).toBeCloseTo(1, 3);
    const design = polar({ n: 128, k: 64, construction: "gaussian", designSnr: 3 }, { decoder: { list: 1 } });
    const { curves } = await compare(design, { snr: "3", models: ["ideal"], errors: 150, workers: 1 });
    const predicted = predictedFer(reliabilities("gaussian", 128, 0.5, 3), blockOf(design).layout.places);
    expect(Math.abs(Math.log(Number(curves?.ideal?.[0].fer) / predicted))).toBeLessThan(
      3.29 / Math.sqrt(150),
    );
  });

  test.each(["gaussian", "bhattacharyya"] as const)(
    "%s keeps the partial order of a long code's channels",
    (method) => {
      const { order } = reliabilities(method, 32768, 0.5, 2);
      const place = new Map(order.map((index, at) => [index, at]));
      const upset = order.filter((index, at) =>
        [...Array(15).keys()].some((bit) => at > Number(place.get(index | (1 << bit)))),
      );
      expect(upset).toEqual([]);
    },
  );

  outsideTest("the Gaussian approximation picks nearly the set of Tal and Vardy's method", () => {
    const designSnr = 10 * Math.log10(1 / 0.749894 ** 2);
    const ours = blockOf(polar({ n: 128, k: 64, construction: "gaussian", designSnr })).layout.places;
    const theirs = blockOf(polar({ n: 128, k: 64, file: outsidePath("polar", "N128_awgn_s0.750.pc") })).layout
      .places;
    expect(ours.filter((index) => !theirs.includes(index)).length).toBeLessThanOrEqual(1);
  });

  test("each file of construct polar gives a design the same set", async () => {
    const out = scratch();
    const code = { n: 64, k: 26, crc: "crc6" };
    const made = await construct("polar", { ...code, construction: "gaussian" }, { out });
    expect(made.information).toEqual(blockOf(polar({ ...code, construction: "gaussian" })).layout.places);
    for (const file of ["information.txt", "frozen.txt", "mask.txt", "order.txt"]) {
      expect(blockOf(polar({ ...code, file }, {}, out)).layout.places).toEqual(made.information);
    }
    expect(read(join(out, "predicted.svg"))).toContain("<svg");
    // The (8,4) code is the extended Hamming code.
    expect(await construct("polar", { n: 8, k: 4 })).toMatchObject({
      minimumDistance: 4,
      frozen: [0, 1, 2, 4],
    });
    await expect(construct("polar", { n: 8, k: 9 })).rejects.toThrow(/k.*Give 8 or less/);
  });
});

describe("files", () => {
  const order = nrOrder(16);
  const [frozen, information] = [rising(order.slice(0, 8)), rising(order.slice(8))];
  const mask = [...Array(16).keys()].map((index) => Number(information.includes(index)));
  const plusOne = (values: number[]) => values.map((value) => value + 1);

  test.each<[string, string | Uint8Array, object?]>([
    ["an order", order.join("\n")],
    ["an order, best first", order.toReversed().join(", ")],
    ["an order from 1", `[${plusOne(order).join(" ")}];`],
    ["a longer code's order", nrOrder(64).join(" ")],
    ["AFF3CT's form", `16\nawgn\n*\n${order.toReversed().join(" ")}\n`],
    ["ranks and indices", `rank;index\r\n${order.map((index, rank) => `${rank};${index}`).join("\r\n")}`],
    ["indices and ranks", order.map((index, rank) => [index, rank + 1].join()).join("\n")],
    ["information indices", `# best half\n${information.join(" ")}`],
    ["information indices from 1", plusOne(information).join("\t")],
    ["frozen indices", frozen.toReversed().join(",")],
    ["frozen indices from 1", plusOne(frozen).join(" "), { firstIndex: 1 }],
    ["a mask", mask.join(" ")],
    ["a frozen mask in two runs", mask.map((bit, i) => `${1 - bit}${i === 7 ? "\n" : ""}`).join("")],
    ["a numbered mask", mask.map((bit, index) => `${index},${bit}`).join("\n")],
    [
      "a mask of reals in UTF-16",
      Buffer.from(`\ufeff${mask.map((bit) => `${bit}.0e+00`).join("\n")}`, "utf16le"),
    ],
  ])("%s", (_, content, code) => {
    const design = fromFile(content, code);
    expect([blockOf(design).layout.places, info(design).warnings]).toEqual([information, []]);
  });

  test("a bit-reversed set draws a warning, and the key undoes it", () => {
    const best = rising(nrOrder(64).slice(32));
    const reversed = best
      .map((index) => parseInt([...index.toString(2).padStart(6, "0")].reverse().join(""), 2))
      .join(" ");
    expect(info(fromFile(reversed, { n: 64, k: 32 })).warnings).toEqual([
      expect.stringContaining("bitReversed"),
    ]);
    expect(blockOf(fromFile(reversed, { n: 64, k: 32, bitReversed: true })).layout.places).toEqual(best);
  });

  test.each([
    ["", /holds no numbers/],
    [plusOne(frozen).join(" "), /from 0 or from 1.*firstIndex/],
    ["7 9 10\n11 x 13 14 15", /set\.txt:2: "x" is not a whole number/],
    ["7 9 10 11\n11 13 14 15", /set\.txt:2: index 11 is there twice/],
    ["7 9 10 11 12 13\n15 40", /set\.txt:2: index 40 is outside 0 to 15/],
    ["13 14 15", /marks 3 of the bits.*8 information bits/],
    ["0 9 10 11 12 13 14 15", /fileMarks/],
    ["000101110111", /mask of 12 bits, but n is 16/],
    [`16\nawgn\n*\n${information.join(" ")}`, /set\.txt:1: the length is 16, but 8/],
    [[...Array(16).keys()].join(" "), /column missing/],
    [[...Array(20).keys()].join(" "), /no power of two/],
  ])("%j is refused", (content, message) => expect(() => fromFile(content)).toThrow(message));

  outsideTest("other tools' files", () => {
    const files = Object.entries<{ n: number; equals5G: boolean; best16: number[] }>(
      outsideJson("expected.json").polar,
    );
    expect(files).toHaveLength(3);
    for (const [name, { n, equals5G, best16 }] of files) {
      const places = (k: number) => blockOf(polar({ n, k, file: outsidePath("polar", name) })).layout.places;
      expect(places(16)).toEqual(best16);
      if (equals5G) expect(places(500)).toEqual(rising(nrOrder(n).slice(-500)));
    }
  });
});
