import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { pythonFiles } from "../formats/export/python.ts";
import { LIMITS } from "../problem/limits.ts";
import { DEFAULT_TABLE_STEPS } from "../problem/problem.ts";
import { classOption } from "./class-options.ts";
import { printNotes, PROBLEM_FILE, wholeNumber, withExamples } from "./command.ts";
import { explainFileError, loadProblem, writeOutput } from "./files.ts";
import { showShare } from "./progress.ts";

interface Options {
  readonly out: string;
  readonly steps: number;
  readonly class?: string;
}

export function addPython(program: Command): void {
  withExamples(program.command("python"), [
    "bridge-lab python problem.json --out model",
    'cd model && python -c "import bridge_model; help(bridge_model)"',
  ])
    .description("write a table and a module that give the exact fields and samples in NumPy or PyTorch")
    .argument("<file>", PROBLEM_FILE)
    .requiredOption("--out <folder>", "the folder to write bridge.npz and bridge_model.py into")
    .option(
      "--steps <n>",
      "the number of equal time steps from 0 to the horizon at which the fields are stored",
      wholeNumber(1, LIMITS.offlineSteps),
      DEFAULT_TABLE_STEPS,
    )
    .addOption(classOption())
    .action(async (file: string, { out, steps, class: className }: Options, command: Command) => {
      if (out === "-") command.error("error: two files cannot go to standard output; name a folder with --out");
      const files = pythonFiles(await loadProblem(file), steps, showShare, className);
      await mkdir(out, { recursive: true }).catch((error: unknown) => Promise.reject(explainFileError(out, error)));
      for (const { name, chunks } of files) await writeOutput(join(out, name), chunks);
      printNotes([
        `Wrote ${files.map(({ name }) => join(out, name)).join(" and ")}. An example is at the top of bridge_model.py.`,
      ]);
    });
}
