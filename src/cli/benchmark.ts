import type { Command } from "commander";
import { formatJson } from "../formats/text/format-json.ts";
import { SUITE } from "../problem/presets/suite.ts";
import { defineCommand, type Output } from "./command.ts";
import { writeOutput } from "./files.ts";

export function addBenchmark(program: Command): void {
  defineCommand(
    program,
    "benchmark",
    "list the benchmark's problems, on which a Schrödinger bridge solver can be graded",
    [
      "bridge-lab benchmark",
      "bridge-lab preset sb-corridor-16d-1 --out problem.json",
      "bridge-lab reference problem.json --pairs 2000 --out truth.npz",
      "bridge-lab grade problem.json mine.npz truth.npz --format latex",
    ],
  )
    .option("--json", "print JSON instead of a list")
    .action(({ out, json }: Output & { json?: boolean }) => {
      const entries = [...SUITE].map(([name, { scene, dimension, kappa, summary }]) => ({
        name,
        scene,
        dimension,
        kappa,
        summary,
      }));
      const lines = entries.map(
        ({ name, dimension, kappa, summary }) =>
          `${name.padEnd(21)}${`d = ${dimension},`.padEnd(8)}${`κ = ${kappa},`.padEnd(9)}${summary}\n`,
      );
      return writeOutput(out, json ? [formatJson(entries)] : lines);
    });
}
