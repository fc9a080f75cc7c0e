/** The project file, which lists the designs that `check` holds. */
import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { MAX_DOCUMENT_BYTES, SettingsDocument } from "../../design/document";
import { sweepSchema } from "../../design/schema";
import { InputError } from "../../errors";
import { readText } from "../../io/text";
import { TARGETS } from "../../tools/devices";
import { SIMULATORS } from "../../tools/simulators";
import { type Design, isFile, loadDesign } from "../design";
import { presetNames } from "../presets";

export const PROJECT_FILE = "bittrue.yaml";

const entrySchema = z.strictObject({
  design: z.string(),
  set: z.array(z.string()).default([]),
  /** A folder of the user's own RTL, judged in place of the generated one. */
  rtl: z.string().optional(),
  verify: z.array(z.enum(SIMULATORS)).default([]),
  maxCycles: z.number().positive().optional(),
  maxLoss: z.number().min(0).optional(),
  compare: z
    .strictObject({
      snr: sweepSchema,
      errors: z.int().min(1),
      maxFrames: z.int().min(1),
      target: z.number().gt(0).lt(1),
    })
    .partial()
    .default({}),
  maxLuts: z.int().positive().optional(),
  device: z.enum(TARGETS).default("xilinx"),
});

const projectSchema = z.strictObject({
  version: z.literal(1, { error: "this bittrue reads version 1. Upgrade it for newer projects" }).default(1),
  designs: z
    .array(z.preprocess((entry) => (typeof entry === "string" ? { design: entry } : entry), entrySchema))
    .min(1),
  vectors: z.string().default("vectors"),
  hdl: z.string().default("hdl-out"),
});

export interface ProjectEntry {
  readonly design: Design;
  /** The design's own folders of golden files. */
  readonly vectors: string;
  readonly hdl: string;
  readonly budgets: Omit<z.infer<typeof entrySchema>, "design" | "set">;
}

export function loadProject(path: string): ProjectEntry[] {
  if (!isFile(path)) {
    throw new InputError(
      `${path}: no such project file. Write one that lists your designs, as in "designs: [my.yaml]".`,
    );
  }
  const document = new SettingsDocument(readText(path, MAX_DOCUMENT_BYTES), path);
  const project = document.validate(projectSchema);
  const near = (relative: string): string =>
    isAbsolute(relative) ? relative : join(dirname(path), relative);
  if (near(join(project.vectors, ".")) === near(join(project.hdl, "."))) {
    throw document.error("hdl", "the same folder as vectors. Give each its own");
  }
  const names = new Set<string>();
  return project.designs.map(({ design: source, set, ...budgets }, index) => {
    if (!isFile(near(source)) && !presetNames().includes(source)) {
      throw document.error(
        `designs.${index}`,
        `"${source}" is no file and no preset. Paths start at the project file`,
      );
    }
    const design = loadDesign(isFile(near(source)) ? near(source) : source, { set });
    // Some file systems ignore case.
    if (names.has(design.name.toLowerCase())) {
      throw document.error(
        `designs.${index}`,
        `a second design named ${design.name}. Give each its own name`,
      );
    }
    names.add(design.name.toLowerCase());
    return {
      design,
      vectors: join(near(project.vectors), design.name),
      hdl: join(near(project.hdl), design.name),
      budgets: { ...budgets, rtl: budgets.rtl && near(budgets.rtl) },
    };
  });
}
