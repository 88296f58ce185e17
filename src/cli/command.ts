import { InvalidArgumentError, Option, type Command } from "commander";
import { LIMITS } from "../problem/limits.ts";
import { parseNumber, parseQuotedNumber, parseTimes } from "../problem/number-text.ts";
import { printLine } from "./progress.ts";

export const PROBLEM_FILE = "a problem file, or - for standard input";

export interface Output {
  readonly out?: string;
}

/** A command that writes one result, with examples in its help. */
export function defineCommand(
  program: Command,
  name: string,
  description: string,
  examples: readonly string[],
): Command {
  const command = program.command(name).description(description);
  return withExamples(command, examples).option(
    "--out <file>",
    "write the result to this file instead of standard output",
  );
}

export const withExamples = (command: Command, examples: readonly string[]): Command =>
  command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`);

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.includes(",") ? null : parseNumber(text);
    if (value !== null && Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/**
 * Returns null if the text is not a number. Refuses text such as 1,000, whose comma could mark thousands or decimals.
 */
export function flagNumber(text: string): number | null {
  const value = parseNumber(text);
  if (value === null || parseQuotedNumber(text) !== null) return value;
  throw new InvalidArgumentError(
    "The comma could mark thousands or decimals. Write the number without a comma, as in 1000 or 1.5.",
  );
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = flagNumber(text);
    if (value !== null && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

export const seedOption = (): Option =>
  new Option("--seed <n>", "the random seed; the same seed gives the same result")
    .argParser(wholeNumber(0, LIMITS.seed))
    .default(0);

export function timeList(text: string): number[] {
  const times = parseTimes(text);
  if (!times) throw new InvalidArgumentError("Separate the numbers with commas, as in 0.5,1.");
  return times;
}

export function refuseTwoStandardInputs(command: Command, ...paths: (string | undefined)[]): void {
  if (paths.filter((path) => path === "-").length > 1) command.error("error: only one input can be standard input");
}

/** Refuses an `--out` whose extension names a format that this command cannot write. */
export function refuseOtherFormats(command: Command, out: string | undefined, ...formats: string[]): void {
  const named = /\.(csv|npz|npy|json|mat)$/i.exec(out ?? "")?.[1].toLowerCase();
  if (named && !formats.includes(named))
    command.error(`error: ${command.name()} cannot write .${named}; end --out in .${formats.join(" or .")}`);
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) printLine(`note: ${note}`);
}
