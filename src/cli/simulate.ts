import { availableParallelism, totalmem } from "node:os";
import { Option, type Command } from "commander";
import { pathChunks } from "../formats/export/paths.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { INTEGRATOR_NAMES } from "../math/integrators/index.ts";
import { dataTimeText } from "../problem/data-clock.ts";
import { listed } from "../problem/input-error.ts";
import { LIMITS } from "../problem/limits.ts";
import { DEFAULT_SIMULATION, type Problem } from "../problem/problem.ts";
import { checkSimulation, LAST_PARTICLE, type SimulationPart } from "../problem/simulate.ts";
import { stepTableFor } from "../problem/step-table.ts";
import { cpuSpeedFor } from "../simulation/speed.ts";
import { classOption, guidanceOf, guidanceOption, type GuidanceFlags } from "./class-options.ts";
import {
  defineCommand,
  numberFrom,
  printNotes,
  PROBLEM_FILE,
  refuseOtherFormats,
  seedOption,
  timeList,
  wholeNumber,
  type Output,
} from "./command.ts";
import { withDawnDevice } from "./dawn.ts";
import { loadProblem, writeOutput } from "./files.ts";
import { gpuPathChunks } from "./gpu-paths.ts";
import { showProgress, showShare } from "./progress.ts";
import { planThreads, type Machine } from "./thread-plan.ts";
import { threadedPathChunks } from "./threaded-paths.ts";

type Options = Output &
  Omit<SimulationPart, "guidance"> &
  GuidanceFlags & { times?: number[]; threads?: number; device: "cpu" | "gpu" };

const MOST_THREADS = 4096;

/** A container or a job may be given less memory than its host has. */
const thisMachine = (): Machine => ({
  cores: availableParallelism(),
  memory: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  speedFor: cpuSpeedFor,
});

/**
 * The command ignores the file's `simulation` field. Returns a note with the flags that would give the same settings.
 */
function unusedSettings(problem: Problem, command: Command): string[] {
  const { guidance, ...others } = problem.simulation;
  const flags = Object.entries(others)
    .filter(
      ([name, value]) => command.getOptionValueSource(name) === "default" && command.getOptionValue(name) !== value,
    )
    .map(([name, value]) => `--${name} ${value}`);
  if (guidance && command.getOptionValue("class") === undefined) {
    const { class: name, weight, from, to } = guidance;
    const values = { class: JSON.stringify(name), guidance: weight, "guidance-from": from, "guidance-to": to };
    flags.push(...Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag} ${value}`)));
  }
  return flags.length > 0
    ? [
        `This command ignores the simulation settings in the file, which are for the lab. To use the same settings, add ${flags.join(" ")}.`,
      ]
    : [];
}

export function addSimulate(program: Command): void {
  defineCommand(
    program,
    "simulate",
    "simulate particles, and print their positions as CSV, or write an .npz if --out ends in .npz",
    [
      "bridge-lab simulate problem.json --times 0.5,1 > paths.csv",
      "bridge-lab simulate problem.json --integrator exact --steps 10 --particles 1000000 --out paths.npz",
      "bridge-lab simulate problem.json --integrator heun --stochasticity 0 --steps 100",
      "bridge-lab simulate model.json --integrator dpm-solver --steps 20 --class cat --guidance 7.5",
      "bridge-lab simulate problem.json --first-particle 3000000 --particles 1000000 --threads 8 --out part3.npz",
      "bridge-lab simulate problem.json --device gpu --particles 10000000 --out paths.npz",
    ],
  )
    .argument("<file>", PROBLEM_FILE)
    .option(
      "--particles <n>",
      "the number of particles",
      wholeNumber(1, LAST_PARTICLE + 1),
      DEFAULT_SIMULATION.particles,
    )
    .option(
      "--first-particle <k>",
      "the number of the first particle, for splitting one simulation over several machines",
      wholeNumber(0, LAST_PARTICLE),
      0,
    )
    .option(
      "--steps <n>",
      "the total number of time steps, divided among the intervals; ddim, ddpm and dpm-solver space their steps evenly",
      wholeNumber(1, LIMITS.offlineSteps),
      DEFAULT_SIMULATION.steps,
    )
    .addOption(seedOption())
    .addOption(
      new Option(
        "--integrator <name>",
        "the method for each step; exact has no step error; ddim, ddpm and dpm-solver are for diffusion models",
      )
        .choices(INTEGRATOR_NAMES)
        .default(DEFAULT_SIMULATION.integrator),
    )
    .option(
      "--stochasticity <g>",
      "how random the paths are: 0 is an ODE and 1 is the SDE; every value gives the same marginals",
      numberFrom(0, LIMITS.stochasticity),
      DEFAULT_SIMULATION.stochasticity,
    )
    .addOption(classOption("guide the particles to this class of the target"))
    .addOption(guidanceOption("the guidance weight: 0 ignores the class, and 1 samples it exactly (default: 1)"))
    .option(
      "--guidance-from <t>",
      "the time at which guidance begins; before it, the weight is 1 (default: 0)",
      numberFrom(0, LIMITS.magnitude),
    )
    .option(
      "--guidance-to <t>",
      "the time at which guidance ends; from then on, the weight is 1 (default: the horizon)",
      numberFrom(0, LIMITS.magnitude),
    )
    .option("--times <list>", "times to print, separated by commas (default: the horizon)", timeList)
    .option(
      "--threads <n>",
      "the number of threads, which never changes the output (default: all cores, unless the job is small)",
      wholeNumber(1, MOST_THREADS),
    )
    .addOption(
      new Option("--device <name>", "gpu moves the same particles in float32, and needs the npm package webgpu")
        .choices(["cpu", "gpu"])
        .default("cpu"),
    )
    .action(async (file: string, options: Options, command: Command) => {
      const {
        out,
        times: given,
        threads,
        device,
        particles,
        firstParticle,
        steps,
        seed,
        integrator,
        stochasticity,
      } = options;
      const guidance = guidanceOf(command, options);
      const simulation = { particles, firstParticle, steps, seed, integrator, stochasticity, guidance };
      refuseOtherFormats(command, out, "csv", "npz");
      const problem = await loadProblem(file);
      const bridge = solveBridge(problem);
      const times = given ?? [bridge.horizon];
      const format = /\.npz$/i.test(out ?? "") ? "npz" : "csv";
      showProgress("checking the steps");
      printNotes([...unusedSettings(problem, command), ...notesOnUnits(problem, times)]);
      printNotes(checkSimulation(bridge, simulation, times, device === "gpu"));
      const table = stepTableFor(bridge, simulation);
      const toFile = (out ?? "-") !== "-";
      if (device === "gpu") {
        if (threads) printNotes(["--threads has no effect on a GPU."]);
        return withDawnDevice(async (gpu, note) => {
          printNotes([note]);
          showShare(0);
          await writeOutput(out, gpuPathChunks(gpu, table, simulation, times, format, showShare));
        });
      }
      const plan = planThreads(
        { table, particles: simulation.particles, times, format, toFile, threads },
        thisMachine(),
      );
      showShare(0);
      await writeOutput(
        out,
        plan.workers === 0
          ? pathChunks(table, simulation, times, format, showShare)
          : threadedPathChunks(problem, simulation, times, format, plan, showShare),
      );
    });
}

/** The output is in the problem's units, which may not be those of the user's data. */
function notesOnUnits({ dataUnits: { time: clock, scales } = {} }: Problem, times: readonly number[]): string[] {
  const notes = [
    clock &&
      (clock.origin !== 0 || clock.date) &&
      `The output's times count from 0, and are not the data's own times: ${listed(times.map((time) => `t = ${time} is ${dataTimeText(clock, time)}`))}.`,
    scales &&
      `Coordinates are standardised: ${listed(scales.map(({ name, centre, deviation }, j) => `${name} = ${centre} + ${deviation} · x${j + 1}`))}.`,
  ];
  return notes.filter((note): note is string => Boolean(note));
}
