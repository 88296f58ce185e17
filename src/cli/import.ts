import { Option, type Command } from "commander";
import { COVARIANCE_TYPES } from "../formats/import/mixtures.ts";
import { readProblem, writeProblem, type ReadOptions } from "../formats/problem-file.ts";
import { LIMITS } from "../problem/limits.ts";
import { defineCommand, printNotes, refuseTwoStandardInputs, seedOption, wholeNumber, type Output } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";

export function addImport(program: Command): void {
  defineCommand(program, "import", "turn a mixture, a protocol or points from Python or MATLAB into a problem file", [
    "bridge-lab import gmm.npz --out problem.json",
    "bridge-lab import starts.csv --into problem.json",
    "bridge-lab import cloud.npy --into problem.json --as target --components 3",
    "bridge-lab import problem.json --fit --components 4",
  ])
    .argument("<input>", "JSON, .npz, .npy or a table, or - for standard input")
    .option("--into <file>", "the problem that supplies the rest (default: a free bridge from the origin)")
    .addOption(
      new Option(
        "--as <part>",
        "a mixture defaults to target; points to source with --into, else to a fitted target",
      ).choices(["target", "source"]),
    )
    .option(
      "--components <m>",
      "of a mixture fitted to points (default: chosen by BIC)",
      wholeNumber(1, LIMITS.components),
    )
    .option("--fit", "replace a source of points by a mixture that is fitted to them")
    .addOption(seedOption())
    .addOption(
      new Option("--covariance-type <type>", "for covariances whose shape has two readings").choices(COVARIANCE_TYPES),
    )
    .action(
      async (
        input: string,
        { out, into: base, ...options }: Output & Omit<ReadOptions, "into"> & { into?: string },
        command: Command,
      ) => {
        refuseTwoStandardInputs(command, input, base);
        const into = base === undefined ? undefined : await loadProblem(base);
        const { problem, notes } = await readInput(input, (bytes) => readProblem(bytes, { ...options, into }));
        printNotes(notes);
        await writeOutput(out, [writeProblem(problem)]);
      },
    );
}
