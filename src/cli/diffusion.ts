import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { ScheduleContents } from "../formats/import/contents.ts";
import { interpret, unpack } from "../formats/import/interpret.ts";
import { readProblem, writeProblem, type ReadOptions } from "../formats/problem-file.ts";
import { InputError, listed, quoted } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";
import { isScheduleName, SCHEDULES, setSchedule } from "../problem/schedules.ts";
import { revalidated } from "../problem/schema/parse-problem.ts";
import { solveChecked } from "../problem/solve.ts";
import { withoutDescription } from "../problem/decode.ts";
import { defineCommand, printNotes, refuseTwoStandardInputs, wholeNumber, type Output } from "./command.ts";
import { readInput, writeOutput } from "./files.ts";
import { showShare } from "./progress.ts";
import { withFitOptions, withMixtureOptions, withTableOptions } from "./table-options.ts";

type Options = Output & ReadOptions & { schedule: string; timesteps?: number };

const NAMES = listed(Object.keys(SCHEDULES), "or");

async function loadSchedule(name: string, timesteps?: number): Promise<Omit<ScheduleContents, "kind">> {
  if (isScheduleName(name)) return { schedule: SCHEDULES[name](timesteps) };
  if (name !== "-" && !existsSync(name))
    throw new Error(
      `There is no schedule and no file ${quoted(name)}. Give ${NAMES}, or the path of a scheduler_config.json.`,
    );
  return readInput(name, (bytes) => {
    const { contents, notes } = interpret(bytes, { fileName: name, timesteps });
    if (contents.kind !== "schedule")
      throw new InputError(
        [],
        "is not the configuration of a diffusers scheduler",
        `Give a scheduler_config.json, or ${NAMES}`,
      );
    printNotes(notes);
    return contents;
  });
}

export function addDiffusion(program: Command): void {
  const command = defineCommand(
    program,
    "diffusion",
    "make a diffusion model of your data, with the exact denoiser in place of a network",
    [
      "bridge-lab diffusion gmm.npz --schedule cosine --out model.json",
      "bridge-lab diffusion cells.csv --class-column type --schedule scheduler_config.json --out model.json",
      "bridge-lab simulate model.json --integrator dpm-solver --steps 20 --class neuron --guidance 7.5",
    ],
  )
    .argument("<target>", "the data: points, a mixture or a problem, in any format that the import command reads")
    .option("--schedule <name or file>", `${NAMES}, or a diffusers scheduler_config.json`, "linear")
    .option(
      "--timesteps <n>",
      "the number of timesteps in the schedule (default: 1000, and 18 for edm)",
      wholeNumber(1, LIMITS.intervals),
    );
  withMixtureOptions(withFitOptions(withTableOptions(command))).action(
    async (input: string, { out, schedule: name, timesteps, ...options }: Options) => {
      refuseTwoStandardInputs(command, input, name);
      const { schedule, sampler } = await loadSchedule(name, timesteps);
      if (timesteps && schedule.kind === "flow")
        printNotes(["Flow matching has no timesteps, so --timesteps was not used."]);
      const { problem: data, notes } = await readInput(input, async (bytes) =>
        readProblem(await unpack(bytes), { ...options, isForModel: true, fileName: input, onProgress: showShare }),
      );
      printNotes(notes);
      // Drop the input's description, which describes a protocol that is being replaced. Keep it for standardised data,
      // where it explains how to convert back to the data's units.
      const model = revalidated(
        setSchedule(schedule, sampler)(data.dataUnits?.scales ? data : withoutDescription(data)),
      );
      solveChecked(model);
      await writeOutput(out, [writeProblem(model)]);
    },
  );
}
