import type { Command } from "commander";
import { writeProblem } from "../formats/problem-file.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { problemNamed } from "../problem/presets/named.ts";
import { defineCommand, type Output } from "./command.ts";
import { writeOutput } from "./files.ts";

export function addPreset(program: Command): void {
  defineCommand(program, "preset", "list the presets, or print one as a problem file", [
    "bridge-lab preset",
    "bridge-lab preset e1-baseline --out problem.json",
  ])
    .argument("[name]", "the name of a preset, or of a problem that bridge-lab benchmark lists")
    .action(async (name: string | undefined, { out }: Output) => {
      if (name === undefined) {
        return writeOutput(
          out,
          Object.entries(PRESETS).map(([key, build]) => `${key.padEnd(21)}${build().description}\n`),
        );
      }
      return writeOutput(out, [writeProblem(problemNamed(name))]);
    });
}
