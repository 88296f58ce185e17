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
  return withExamples(command, examples).option("--out <file>", "write here instead of to standard output");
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

/** Null if the text is no number. One such as 1,000 is refused, because its comma has two readings. */
export function flagNumber(text: string): number | null {
  const value = parseNumber(text);
  if (value === null || parseQuotedNumber(text) !== null) return value;
  throw new InvalidArgumentError("Leave out a comma between thousands, or write a decimal one as a point.");
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = flagNumber(text);
    if (value !== null && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

export const seedOption = (): Option =>
  new Option("--seed <n>", "the same seed gives the same result").argParser(wholeNumber(0, LIMITS.seed)).default(0);

export function timeList(text: string): number[] {
  const times = parseTimes(text);
  if (!times) throw new InvalidArgumentError("Give numbers apart by commas, such as 0.5,1.");
  return times;
}

export function refuseTwoStandardInputs(command: Command, ...paths: (string | undefined)[]): void {
  if (paths.filter((path) => path === "-").length > 1) command.error("error: only one input can be standard input");
}

/** The extension of `--out` chooses the format, so one that this command cannot write is refused. */
export function refuseOtherFormats(command: Command, out: string | undefined, ...formats: string[]): void {
  const named = /\.(csv|npz|npy|json|mat)$/i.exec(out ?? "")?.[1].toLowerCase();
  if (named && !formats.includes(named))
    command.error(`error: ${command.name()} cannot write .${named}; end --out in .${formats.join(" or .")}`);
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) printLine(`note: ${note}`);
}
