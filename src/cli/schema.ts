import type { Command } from "commander";
import { designSchema } from "../flows/design";
import { plainCommand, print } from "./shared";

export function schemaCommand(program: Command): void {
  plainCommand(program, "schema", "print the JSON Schema of design files").action(() => {
    print({ json: true }, designSchema(), () => []);
  });
}
