import { Option, type Command } from "commander";
import { pathChunks } from "../formats/export/paths.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { INTEGRATOR_NAMES } from "../math/integrators/index.ts";
import { LIMITS } from "../problem/limits.ts";
import { DEFAULT_SIMULATION, simulationOf, type Problem, type Simulation } from "../problem/problem.ts";
import { checkSimulation } from "../problem/simulate.ts";
import {
  defineCommand,
  numberFrom,
  printNotes,
  PROBLEM_FILE,
  refuseOtherFormats,
  seedOption,
  showShare,
  timeList,
  wholeNumber,
  type Output,
} from "./command.ts";
import { loadProblem, writeOutput } from "./files.ts";

/** The command ignores the file's `simulation` field. This notes the flags that would match it. */
function unusedSettings(problem: Problem, command: Command): string[] {
  const flags = Object.entries(simulationOf(problem))
    .filter(
      ([name, value]) => command.getOptionValueSource(name) === "default" && command.getOptionValue(name) !== value,
    )
    .map(([name, value]) => `--${name} ${value}`);
  return flags.length > 0
    ? [`The file's simulation settings are for the lab. To use them, add ${flags.join(" ")}.`]
    : [];
}

export function addSimulate(program: Command): void {
  defineCommand(program, "simulate", "move particles and print them as CSV, or as .npz if --out is named so", [
    "bridge-lab simulate problem.json --times 0.5,1 > paths.csv",
    "bridge-lab simulate problem.json --integrator exact --steps 10 --particles 1000000 --out paths.npz",
    "bridge-lab simulate problem.json --integrator heun --stochasticity 0 --steps 100",
  ])
    .argument("<file>", PROBLEM_FILE)
    .option("--particles <n>", "how many", wholeNumber(1, LIMITS.offlineCoordinates), DEFAULT_SIMULATION.particles)
    .option("--steps <n>", "shared among the intervals", wholeNumber(1, LIMITS.offlineSteps), DEFAULT_SIMULATION.steps)
    .addOption(seedOption())
    .addOption(
      new Option("--integrator <name>", "the exact sampler has no step error")
        .choices(INTEGRATOR_NAMES)
        .default(DEFAULT_SIMULATION.integrator),
    )
    .option(
      "--stochasticity <g>",
      "0 is an ODE and 1 the SDE; all have the same marginals",
      numberFrom(0, LIMITS.stochasticity),
      DEFAULT_SIMULATION.stochasticity,
    )
    .option("--times <list>", "times to print, apart by commas (default: the horizon)", timeList)
    .action(
      async (
        file: string,
        { out, times: given, ...simulation }: Output & Simulation & { times?: number[] },
        command: Command,
      ) => {
        refuseOtherFormats(command, out, "csv", "npz");
        const problem = await loadProblem(file);
        const bridge = solveBridge(problem);
        const times = given ?? [bridge.horizon];
        printNotes([...unusedSettings(problem, command), ...checkSimulation(bridge, simulation, times)]);
        await writeOutput(
          out,
          pathChunks(bridge, simulation, times, /\.npz$/i.test(out ?? "") ? "npz" : "csv", showShare),
        );
      },
    );
}
