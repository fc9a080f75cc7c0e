/**
 * Extended min-sum (Declercq and Fossorier): a message is a list of its few cheapest symbols, and the list
 * of a sum is the cheapest pairs from two lists. A symbol may be listed twice; its first entry counts.
 */
import type { Datapath } from "../../../datapath/datapath";
import type { Signal } from "../../../datapath/graph";
import { defineKernel } from "../../../datapath/kernel";
import { smallest } from "../../../datapath/sorting";
import type { Format } from "../../../fixed/format";
import type { GaloisField } from "../../../math/galois";
import { bitsFor, range } from "../../../math/integer";
import type { DecoderSettings } from "../design";
import { type NodeKernels, skipInput } from "./check-node";

export function emsKernels(
  field: GaloisField,
  message: Format,
  { keep, offset }: DecoderSettings,
  skips: boolean,
): NodeKernels {
  const { q } = field;
  if (keep >= q) return minSumKernels(field, message, skips);
  const symbol = { bits: bitsFor(q - 1), frac: 0, unsigned: true };
  const [costList, symbolList] = [
    { ...message, lanes: keep },
    { ...symbol, lanes: keep },
  ];
  const list = (d: Datapath, costs: Signal, symbols: Signal): Record<string, Signal> => ({
    costs: d.requantize(costs, message),
    symbols: d.requantize(symbols, symbol),
  });
  // Entries i and j, counted from 1, have i * j - 1 pairs that are no dearer, so only i * j <= keep can be kept.
  const runs = range(keep).map((i) => range(Math.floor(keep / (i + 1))).map((j) => [i, j]));
  const sortedRuns = [...runs.filter((run) => run.length > 1), runs.filter((run) => run.length === 1).flat()];
  const pairs = sortedRuns.flat();

  const enter = defineKernel({
    name: "node_enter",
    about: `The ${keep} cheapest symbols, in rising order of cost.`,
    inputs: { costs: { ...message, lanes: q } },
    body(d: Datapath, { costs }: Record<"costs", Signal>) {
      const { keys, companions } = smallest(d, costs, [d.constant(range(q))], keep);
      return list(d, d.name("sorted_cost", keys), d.name("sorted_symbol", companions[0]));
    },
  });
  const combine = defineKernel({
    name: "node_combine",
    about: `The ${keep} cheapest sums of one entry from each of two sorted lists.`,
    inputs: {
      a_costs: costList,
      a_symbols: symbolList,
      b_costs: costList,
      b_symbols: symbolList,
      ...skipInput(skips),
    },
    body(d: Datapath, { a_costs, a_symbols, b_costs, b_symbols, skip }: Record<string, Signal>) {
      const side = (x: Signal, which: number): Signal =>
        d.pick(
          x,
          pairs.map((pair) => pair[which]),
        );
      const sums = d.requantize(d.add(side(a_costs, 0), side(b_costs, 1)), message);
      const [left, right] = [side(a_symbols, 0), side(b_symbols, 1)];
      const symbols = field.binary
        ? d.xor(left, right)
        : d.table(d.add(left, right), (total) => total % q, symbol);
      const lengths = sortedRuns.map((run) => run.length);
      const { keys, companions } = smallest(
        d,
        d.name("pair_cost", sums),
        [d.name("pair_symbol", symbols)],
        keep,
        lengths,
      );
      const [costs, kept] = [d.name("sorted_cost", keys), d.name("sorted_symbol", companions[0])];
      return skip
        ? list(d, d.select(skip, a_costs, costs), d.select(skip, a_symbols, kept))
        : list(d, costs, kept);
    },
  });
  const leave = defineKernel({
    name: "node_leave",
    about:
      "A list back to a cost for every symbol. One that is not listed costs an offset more than the last.",
    inputs: { costs: costList, symbols: symbolList },
    body(d: Datapath, { costs, symbols }: Record<"costs" | "symbols", Signal>) {
      const cancels = d.constant(range(q).map((value) => field.negate(value)));
      let spread = d.name(
        "unlisted",
        d.requantize(d.add(d.at(costs, keep - 1), d.constant(offset, message)), message),
      );
      for (const i of range(keep).reverse())
        spread = d.name(
          `from_entry${i}`,
          d.select(d.equal(d.at(symbols, i), cancels), d.at(costs, i), spread),
        );
      return { costs: d.requantize(spread, message) };
    },
  });
  return { enter, combine, leave };
}

/** When a list would hold every symbol, there is nothing to sort. */
function minSumKernels(field: GaloisField, message: Format, skips: boolean): NodeKernels {
  const symbols = range(field.q);
  const vector = { ...message, lanes: field.q };
  const wiring = (name: string, about: string, order: readonly number[]): NodeKernels["enter"] =>
    defineKernel({
      name,
      about,
      inputs: { costs: vector },
      body: (d, { costs }) => ({ costs: d.requantize(d.pick(costs, order), message) }),
    });
  const combine = defineKernel({
    name: "node_combine",
    about: "For each symbol, the cheapest way to write it as a sum of two.",
    inputs: { a_costs: vector, b_costs: vector, ...skipInput(skips) },
    body(d: Datapath, { a_costs: a, b_costs: b, skip }: Record<string, Signal>) {
      const cheapest = (terms: readonly number[]): Signal => {
        const half = terms.length >> 1;
        if (half > 0) return d.min(cheapest(terms.slice(0, half)), cheapest(terms.slice(half)));
        return d.add(
          d.at(a, terms[0]),
          d.pick(
            b,
            symbols.map((total) => field.add(total, field.negate(terms[0]))),
          ),
        );
      };
      const best = d.name("best", cheapest(symbols));
      return { costs: d.requantize(skip ? d.select(skip, a, best) : best, message) };
    },
  });
  return {
    enter: wiring("node_enter", "Min-sum works on the costs as they are.", symbols),
    combine,
    leave: wiring(
      "node_leave",
      "The costs of a sum, as those of the term that cancels it.",
      symbols.map((value) => field.negate(value)),
    ),
  };
}
