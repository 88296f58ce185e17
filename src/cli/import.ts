import { Option, type Command } from "commander";
import { PARTS } from "../formats/import/assemble.ts";
import { unpack } from "../formats/import/interpret.ts";
import { readProblem, writeProblem, type ReadOptions } from "../formats/problem-file.ts";
import { bridgeTimeOf, momentOf } from "../problem/data-clock.ts";
import { LIMITS } from "../problem/limits.ts";
import { defineCommand, numberFrom, printNotes, refuseTwoStandardInputs, type Output } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";
import { showShare } from "./progress.ts";
import { clockOption, withFitOptions, withMixtureOptions, withTableOptions } from "./table-options.ts";

type Options = Output & Omit<ReadOptions, "into" | "time"> & { into?: string; time?: number | string };

export function addImport(program: Command): void {
  const command = defineCommand(program, "import", "turn your own points, mixture or protocol into a problem file", [
    "bridge-lab import gmm.npz --out problem.json",
    "bridge-lab import cells.csv --columns pc1,pc2 --where day=7 --out problem.json",
    "bridge-lab import cells.csv --columns pc1,pc2 --where day=0 --into problem.json --as source --fit",
    "bridge-lab import cloud.npy --into problem.json --as waypoint --time 0.5 --components 3",
  ])
    .argument("<input>", "CSV, .xlsx, JSON, .npz, .npy, .mat or .safetensors, or - for standard input")
    .option("--into <file>", "the problem that supplies the rest (default: a free bridge from the origin)")
    .addOption(
      new Option(
        "--as <part>",
        "a mixture defaults to target; points to source with --into, else to a fitted target",
      ).choices(PARTS),
    )
    .addOption(clockOption())
    .option(
      "--time <t>",
      "of the waypoint: the bridge's time from 0, a date, or with --clock data the data's time (default: the file's own)",
      (text) => (Number.isNaN(momentOf(text)) ? numberFrom(-LIMITS.magnitude, LIMITS.magnitude)(text) : text),
    )
    .option("--fit", "make a source of points the mixture that is fitted to them");
  withMixtureOptions(withFitOptions(withTableOptions(command))).action(
    async (input: string, { out, into: base, ...options }: Options) => {
      refuseTwoStandardInputs(command, input, base);
      if (options.time === undefined ? options.as === "waypoint" && !base : options.as !== "waypoint")
        command.error("error: --as waypoint and --time go together");
      const into = base === undefined ? undefined : await loadProblem(base);
      const isDataTime = typeof options.time === "string" || options.clock === "data";
      const time =
        options.time !== undefined && isDataTime
          ? bridgeTimeOf(into?.dataUnits?.time, options.time)
          : (options.time as number | undefined);
      if (Number.isNaN(time))
        command.error("error: --time can be a date only if the problem's data has dates, and must then be one");
      const { problem, notes } = await readInput(input, async (bytes) =>
        readProblem(await unpack(bytes), { ...options, time, into, fileName: input, onProgress: showShare }),
      );
      printNotes(notes);
      await writeOutput(out, [writeProblem(problem)]);
    },
  );
}
