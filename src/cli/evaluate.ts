import type { Command } from "commander";
import { readProbes } from "../formats/probes.ts";
import { formatJson } from "../formats/text/format-json.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { evaluate, evaluateFields } from "../math/bridge/evaluate.ts";
import { defineCommand, PROBLEM_FILE, refuseTwoStandardInputs, type Output } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";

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
    .action(async (file: string, options: Output & { probes: string; marginal: boolean }, command: Command) => {
      refuseTwoStandardInputs(command, file, options.probes);
      const bridge = solveBridge(await loadProblem(file));
      const probes = await readInput(options.probes, (bytes) => readProbes(bytes, bridge));
      const answers = probes.map(({ t, points }) => (options.marginal ? evaluate : evaluateFields)(bridge, t, points));
      await writeOutput(options.out, [formatJson(answers)]);
    });
}
