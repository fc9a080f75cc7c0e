/** Check nodes against sums over every configuration of the other edges. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { workingBits } from "../../../src/datapath/graph";
import { type CheckNode, ForwardBackward } from "../../../src/families/nb-ldpc/nodes/check-node";
import { SumProduct } from "../../../src/families/nb-ldpc/nodes/sum-product";
import { range } from "../../../src/math/integer";
import { beidou, design, parts, small, words } from "./support";

const partsFor = (q: number, keys: object = {}) =>
  parts(design({ code: small(q), channel: { modulation: "pam" }, ...keys }));
const normalized = (costs: ArrayLike<number>) =>
  Array.from(costs, (cost) => cost - Math.min(...Array.from(costs)));

/** Costs on a grid of `step`, from 0 to `most`. */
const checks = (q: number, degree: number, step: number, most: number) => {
  const cost = fc.noBias(fc.nat(most / step)).map((code) => code * step);
  return fc.array(fc.array(cost, { minLength: q, maxLength: q }).map(normalized), {
    minLength: degree,
    maxLength: degree,
  });
};

function run(node: CheckNode, edges: number[][]) {
  edges.forEach((costs, j) => void node.inputs[j].set(costs));
  node.run(edges.length);
  return edges.map((_, j) => [...node.outputs[j]]);
}

/** Each way to fill the other edges: its cost, and the value that it forces on this one. */
function configurations(q: number, edges: number[][], edge: number) {
  const others = edges.filter((_, j) => j !== edge);
  return [...words(q, others.length)].map((word) => ({
    cost: word.reduce((total, x, j) => total + others[j][x], 0),
    value: word.reduce((total, x) => (q % 2 ? (total + q - x) % q : total ^ x), 0),
  }));
}

function convolved(q: number, edges: number[][], edge: number) {
  const probabilities = range(q).map(() => 0);
  for (const { cost, value } of configurations(q, edges, edge)) probabilities[value] += Math.exp(-cost);
  return normalized(probabilities.map((p) => -Math.log(p)));
}

const farthest = (a: number[], b: number[]) => Math.max(...a.map((x, i) => Math.abs(x - b[i])));
const SHAPES = [
  [3, 6],
  [4, 2],
  [4, 6],
  [5, 4],
  [7, 3],
  [8, 5],
  [16, 4],
  [32, 3],
  [64, 3],
  [128, 2],
  [256, 3],
];

test.each(SHAPES)(
  "in GF(%i) at degree %i, the floating-point DFT node equals direct convolution",
  (q, degree) => {
    // Wide formats put the floor, which floating point keeps too, below every probability here.
    const { code, node: kernels } = partsFor(q, { formats: { spectrum: { bits: 24 } } });
    const nodes = [new ForwardBackward(kernels, degree, "float"), new SumProduct(code.field, degree)];
    fc.assert(
      fc.property(checks(q, degree, 0.01, 9), (edges) => {
        const wanted = edges.map((_, j) => convolved(q, edges, j));
        for (const node of nodes)
          run(node, edges).forEach(
            (costs, j) => void expect(farthest(normalized(costs), wanted[j])).toBeLessThan(1e-9),
          );
      }),
      { numRuns: q > 8 ? 2 : 10 },
    );
  },
);

test.each([
  [4, 5],
  [7, 4],
  [16, 3],
])("in GF(%i) at degree %i, the fixed-point node comes nearer as it widens", (q, degree) => {
  const samples = fc.sample(checks(q, degree, 0.25, 6), 10);
  const errors = [6, 10, 20].map((bits) => {
    const node = new ForwardBackward(
      partsFor(q, { formats: { message: { bits: 12, frac: 8 }, spectrum: { bits } } }).node,
      degree,
      "fixed",
    );
    return Math.max(
      ...samples.flatMap((edges) =>
        run(node, edges).map((costs, j) => farthest(normalized(costs), convolved(q, edges, j))),
      ),
    );
  });
  expect([errors[0] > errors[1], errors[1] > errors[2], errors[2] < 0.01], String(errors)).toEqual([
    true,
    true,
    true,
  ]);
});

test("the floor keeps every symbol possible when the other edges are certain", () => {
  const { node, arithmetic } = parts(beidou());
  const edges = [3, 17, 40, 9].map((peak) => range(64).map((x) => (x === peak ? 0 : 15.75)));
  const [costs] = run(new ForwardBackward(node, 4, "fixed"), edges);
  expect(costs[17 ^ 40 ^ 9]).toBe(0);
  expect([...new Set(costs)].sort()).toEqual([0, Math.round(-4 * Math.log(arithmetic.floor)) / 4]);
});

test("a check of high degree loses no scale, and the preset's arithmetic fits 32 bits", () => {
  const node = new ForwardBackward(partsFor(4).node, 40, "fixed");
  const edges = range(40).map((j) => [0, j === 1 ? 1 : 15, 15, 15]);
  expect(normalized(run(node, edges)[0])[1]).toBe(1);
  const kernels = Object.values(parts(beidou()).node);
  expect(Math.max(...kernels.flatMap(({ nodes }) => nodes.map(workingBits)))).toBeLessThanOrEqual(32);
});

test.each([
  [16, 4, 6],
  [8, 4, 3],
  [7, 3, 4],
  [64, 3, 16],
])("in GF(%i) at degree %i, lists of %i hold the cheapest configurations", (q, degree, keep) => {
  const node = new ForwardBackward(
    partsFor(q, { decoder: { checkNode: "ems", keep, offset: 0.5 } }).node,
    degree,
    "float",
  );
  // Costs this fine have no ties.
  for (const edges of fc.sample(checks(q, degree, 2 ** -24, 8), 10)) {
    const wanted = edges.map((_, j) => {
      const list = configurations(q, edges, j)
        .sort((a, b) => a.cost - b.cost)
        .slice(0, keep);
      return range(q).map((x) => list.find(({ value }) => value === x)?.cost ?? list[keep - 1].cost + 0.5);
    });
    expect(run(node, edges)).toEqual(wanted);
  }
});

test.each([4, 5])("in GF(%i), lists as long as the field give exact min-sum, saturated", (q) => {
  const node = new ForwardBackward(partsFor(q, { decoder: { checkNode: "ems" } }).node, 5, "fixed");
  for (const edges of fc.sample(checks(q, 5, 0.25, 15.75), 10)) {
    const cheapest = (j: number, x: number) =>
      Math.min(
        15.75,
        ...configurations(q, edges, j).flatMap(({ cost, value }) => (value === x ? [cost] : [])),
      );
    expect(run(node, edges)).toEqual(edges.map((_, j) => range(q).map((x) => cheapest(j, x))));
  }
});
