import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bittrue } from "./support/cli";
import { ROOT, read, scratch } from "./support/files";

test("the tutorial works as written", () => {
  const cwd = scratch();
  const statuses: string[] = [];
  let printed = "";
  const page = read(ROOT, "docs", "tutorial.md");
  for (const { 1: kind, 2: body, index } of page.matchAll(/```(\w+)\n(.*?)```/gs)) {
    const lines = body.trim().split("\n");
    if (kind === "output") for (const line of lines) expect(printed).toContain(line);
    else if (kind !== "sh")
      writeFileSync(join(cwd, [...page.slice(0, index).matchAll(/ as `(.*?)`/g)].at(-1)[1]), body);
    else {
      printed = "";
      for (const [program, ...args] of lines.map((line) =>
        line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", "")),
      )) {
        if (program !== "bittrue") execFileSync(program, args, { cwd });
        else {
          const { status, stdout, stderr } = bittrue(args, { cwd });
          printed += stdout + stderr;
          statuses.push(`${args[0]} ${status}`);
        }
      }
    }
  }
  expect(statuses).toEqual(["optimize 0", "check 0", "check 1", "verify 1", "diff 1"]);
  expect(read(cwd, "best.loss.svg")).toMatch(/^<svg.*memory bits/s);
});
