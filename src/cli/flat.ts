import type { Command } from "commander";
import { flatForm } from "../formats/export/flat.ts";
import { defineCommand, printNotes, PROBLEM_FILE, type Output } from "./command.ts";
import { loadProblem, writeOutput } from "./files.ts";

export function addFlat(program: Command): void {
  defineCommand(program, "flat", "print the problem with the field names of the paper's Python code", [
    "bridge-lab flat problem.json --out flat.json",
  ])
    .argument("<file>", PROBLEM_FILE)
    .action(async (file: string, { out }: Output) => {
      const { text, warnings } = flatForm(await loadProblem(file));
      printNotes(warnings);
      await writeOutput(out, [text]);
    });
}
