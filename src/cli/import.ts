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
    .option(
      "--into <file>",
      "an existing problem to put the data into (default: a new bridge from the origin, with no guide points)",
    )
    .addOption(
      new Option(
        "--as <part>",
        "the part of the problem that the data becomes (default: source for points with --into, and otherwise target)",
      ).choices(PARTS),
    )
    .addOption(clockOption())
    .option(
      "--time <t>",
      "the waypoint's time, counted from 0; it may also be a date, or the data's own time with --clock data (default: the time in the input)",
      (text) => (Number.isNaN(momentOf(text)) ? numberFrom(-LIMITS.magnitude, LIMITS.magnitude)(text) : text),
    )
    .option("--fit", "fit a Gaussian mixture to the source's points, and use that mixture as the source");
  withMixtureOptions(withFitOptions(withTableOptions(command))).action(
    async (input: string, { out, into: base, ...options }: Options) => {
      refuseTwoStandardInputs(command, input, base);
      if (options.time === undefined ? options.as === "waypoint" && !base : options.as !== "waypoint")
        command.error("error: --as waypoint needs --time, and --time needs --as waypoint");
      const into = base === undefined ? undefined : await loadProblem(base);
      const isDataTime = typeof options.time === "string" || options.clock === "data";
      const time =
        options.time !== undefined && isDataTime
          ? bridgeTimeOf(into?.dataUnits?.time, options.time)
          : (options.time as number | undefined);
      if (Number.isNaN(time))
        command.error("error: --time must be a date if the problem's data has dates, and a number otherwise");
      const { problem, notes } = await readInput(input, async (bytes) =>
        readProblem(await unpack(bytes), { ...options, time, into, fileName: input, onProgress: showShare }),
      );
      printNotes(notes);
      await writeOutput(out, [writeProblem(problem)]);
    },
  );
}
