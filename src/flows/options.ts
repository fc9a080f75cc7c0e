/** Checks on what library callers pass. The command line goes through the same ones. */
import { suggest } from "../design/document";
import { InputError } from "../errors";

export function checkChoice<T extends string>(name: string, value: string, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === value);
  if (found === undefined)
    throw new InputError(`${name}: "${value}" is unknown. ${suggest(String(value), choices)}`);
  return found;
}

export function checkCount(name: string, value: number | undefined, min: number, max?: number): void {
  if (value === undefined) return;
  if (!Number.isSafeInteger(value) || value < min || value > (max ?? Infinity)) {
    const range = max === undefined ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InputError(`${name}: ${value} is not accepted. Give a whole number ${range}.`);
  }
}
