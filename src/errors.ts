/** The user's input is wrong. The message names the place and the remedy. Exit status 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A value that the schema allows but the rest of the design rules out. The loader adds file and line. */
export class KeyError extends InputError {
  constructor(
    readonly key: string,
    readonly problem: string,
  ) {
    super(`${key}: ${problem}`);
  }
}

/** An outside program is needed and absent. Exit status 3. */
export class MissingToolError extends Error {
  override readonly name: string = "MissingToolError";

  constructor(
    readonly tool: string,
    readonly install: string,
  ) {
    super(`${tool} is not installed. Install it with: ${install}`);
  }
}

/** An outside program ran and failed. Exit status 1. */
export class ToolError extends Error {
  override readonly name: string = "ToolError";
}
