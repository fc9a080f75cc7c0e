import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A path inside the installed package. `src/` and `dist/` are equally deep, so this serves both. */
export function packagePath(...parts: string[]): string {
  return join(__dirname, "..", ...parts);
}

/** A JSON file that ships with the package. */
export function packageJson<T>(...parts: string[]): T {
  return JSON.parse(readFileSync(packagePath(...parts), "utf8")) as T;
}
