import type { Command } from "commander";
import { readProbes } from "../formats/probes.ts";
import { formatJson } from "../formats/text/format-json.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { evaluate } from "../math/bridge/evaluate.ts";
import { defineCommand, PROBLEM_FILE, refuseTwoStandardInputs, type Output } from "./command.ts";
import { loadProblem, readInput, writeOutput } from "./files.ts";

export function addEvaluate(program: Command): void {
  defineCommand(
    program,
    "evaluate",
    "print the exact marginal, control, score, velocity, log-density, responsibilities and look-up",
    [
      "bridge-lab evaluate problem.json --probes probes.json --out exact.json",
      `echo '[{"t": 0.5, "points": [[1.5, 0.4]]}]' | bridge-lab evaluate problem.json --probes -`,
    ],
  )
    .argument("<file>", PROBLEM_FILE)
    .requiredOption("--probes <file>", 'JSON of the form [{"t": 0.5, "points": [[x, y], …]}, …]')
    .action(async (file: string, options: Output & { probes: string }, command: Command) => {
      refuseTwoStandardInputs(command, file, options.probes);
      const bridge = solveBridge(await loadProblem(file));
      const probes = await readInput(options.probes, (bytes) => readProbes(bytes, bridge));
      await writeOutput(options.out, [formatJson(probes.map(({ t, points }) => evaluate(bridge, t, points)))]);
    });
}
