#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { messageOf } from "../problem/input-error.ts";
import { addEvaluate } from "./evaluate.ts";

const EXIT = { done: 0, badInput: 1, badUsage: 2 };

const program = new Command("bridge-lab")
  .description(description)
  .version(version)
  .showHelpAfterError("Add --help to see the usage and examples.")
  .exitOverride();
addEvaluate(program);

// A reader that has seen enough, such as `head`, is not a failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`bridge-lab: ${error.message}`);
  process.exit(error.code === "EPIPE" ? EXIT.done : EXIT.badInput);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badUsage;
  } else {
    console.error(`bridge-lab: ${messageOf(error)}`);
    process.exitCode = EXIT.badInput;
  }
}
