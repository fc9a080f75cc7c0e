/** The plain table: quantization loss and memory for each combination of chosen values. */
import { InputError } from "../errors";
import type { Change } from "../families/family";
import type { Loss } from "../metrics/metric";
import { unknownLoss } from "../metrics/metric";
import { type CompareOptions, planOf } from "./compare";
import { type Design, systemOf } from "./design";
import { measurerOf } from "./optimize/candidates";
import { combinations, type Space, tryVariant } from "./variant";

export type SweepOptions = Omit<CompareOptions, "models" | "checkpoint">;

export interface SweepRow {
  readonly changes: Change;
  /** Against that row's own float model. */
  readonly loss: Loss;
  /** Null where the family refuses the combination. */
  readonly memoryBits: number | null;
}

export async function sweep(design: Design, vary: Space, options: SweepOptions = {}): Promise<SweepRow[]> {
  const plan = planOf(design, { ...options, models: ["fixed", "float"] });
  const variants = combinations(vary).map((changes) => ({ changes, variant: tryVariant(design, changes) }));
  if (variants.every(({ variant }) => variant instanceof InputError)) throw variants[0].variant;
  const rows: SweepRow[] = [];
  for (const { changes, variant } of variants) {
    if (variant instanceof InputError) {
      rows.push({ changes, loss: unknownLoss(variant.message), memoryBits: null });
      continue;
    }
    const hooks: SweepOptions = {
      onNotice: (notice) => rows.length === 0 && options.onNotice?.(notice),
      onProgress: (update) =>
        options.onProgress?.({
          ...update,
          label: `${rows.length + 1} of ${variants.length}, ${update.label}`,
        }),
    };
    const { loss } = await measurerOf(variant, variant, plan.options.seed, { ...options, ...hooks })(
      plan.options,
    );
    rows.push({ changes, loss: loss.quantization, memoryBits: systemOf(variant).core().memoryBits });
  }
  return rows;
}
