/** How other list decoders order candidates of equal metric, so that `diff` can name the difference. */
import { MAX_LIST } from "./design";
import type { TieRule } from "./model";

export const TIE_RULES: Readonly<Record<string, { readonly meaning: string; readonly key: TieRule }>> = {
  "zero-decides-one": {
    meaning: "an LLR of zero favours 1, not 0",
    key: ({ slot, against, llr }) => (llr === 0 ? 1 - against : against) * MAX_LIST + slot,
  },
  "against-first": {
    meaning: "of equal metrics, those that go against their LLR come first",
    key: ({ slot, against }) => (1 - against) * MAX_LIST + slot,
  },
  "higher-slot-first": {
    meaning: "of equal metrics, the higher slot comes first",
    key: ({ slot, against }) => against * MAX_LIST - slot,
  },
  "slot-then-llr": {
    meaning: "equal metrics go by slot, and only then by following the LLR",
    key: ({ slot, against }) => 2 * slot + against,
  },
  "slot-then-bit": {
    meaning: "equal metrics go by slot, and then decision 0 comes first",
    key: ({ slot, bit }) => 2 * slot + bit,
  },
  "bit-then-slot": {
    meaning: "of equal metrics, all that decide 0 come first",
    key: ({ slot, bit }) => bit * MAX_LIST + slot,
  },
};

/** With one path there are no slots to order. */
export function quirksOf(list: number): Record<string, string> {
  const rules = Object.entries(TIE_RULES).filter(([name]) => list > 1 || !name.includes("slot"));
  return Object.fromEntries(rules.map(([name, { meaning }]) => [name, `a tie rule: ${meaning}`]));
}
