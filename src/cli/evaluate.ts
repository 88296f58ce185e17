import type { Command } from "commander";
import { jsonListChunks } from "../formats/export/json-chunks.ts";
import { readProbes, type Probe } from "../formats/probes.ts";
import { solveBridge, type Bridge } from "../math/bridge/bridge.ts";
import { evaluate, evaluateFields } from "../math/bridge/evaluate.ts";
import { withDataTime, type DataClock } from "../problem/data-clock.ts";
import { restrictedTo } from "../problem/step-table.ts";
import { classOption } from "./class-options.ts";
import { defineCommand, PROBLEM_FILE, refuseTwoStandardInputs, type Output } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";
import { showProgress } from "./progress.ts";

/**
 * The JSON is streamed down to this depth (answer, marginal, list of components), because a marginal may have millions
 * of components.
 */
const COMPONENT_DEPTH = 3;

function* answersTo(
  probes: readonly Probe[],
  bridge: Bridge,
  withMarginal: boolean,
  clock?: DataClock,
): Generator<object> {
  for (const [n, { t, points }] of probes.entries()) {
    showProgress(`probe ${n + 1} of ${probes.length}`);
    yield { ...(withMarginal ? evaluate : evaluateFields)(bridge, t, points), ...withDataTime(clock, t) };
  }
}

export function addEvaluate(program: Command): void {
  defineCommand(
    program,
    "evaluate",
    "print the exact marginal, control, score, velocity, log-density, responsibilities and look-up",
    [
      "bridge-lab evaluate problem.json --probes probes.json --out exact.json",
      "bridge-lab evaluate problem.json --probes batch.npz --no-marginal",
      `echo '[{"t": 0.5, "points": [[1.5, 0.4]]}]' | bridge-lab evaluate problem.json --probes -`,
    ],
  )
    .argument("<file>", PROBLEM_FILE)
    .requiredOption("--probes <file>", 'JSON of the form [{"t": 0.5, "points": [[x, y], …]}, …], or an .npz of t and x')
    .option("--no-marginal", "leave out the marginal's components, of which there may be thousands")
    .addOption(classOption())
    .action(
      async (
        file: string,
        options: Output & { probes: string; marginal: boolean; class?: string },
        command: Command,
      ) => {
        refuseTwoStandardInputs(command, file, options.probes);
        const problem = await loadProblem(file);
        const bridge = restrictedTo(solveBridge(problem), options.class);
        const probes = await readInput(options.probes, (bytes) => readProbes(bytes, bridge));
        const chunks = jsonListChunks(
          answersTo(probes, bridge, options.marginal, problem.dataUnits?.time),
          COMPONENT_DEPTH,
        );
        // Compute every answer before starting a file. Once the file is started, Ctrl-C would have to wait for the
        // current probe.
        await writeOutput(options.out, (options.out ?? "-") === "-" ? chunks : [...chunks]);
      },
    );
}
