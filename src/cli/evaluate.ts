import type { Command } from "commander";
import { solveBridge } from "../math/bridge/bridge.ts";
import { evaluate } from "../math/bridge/evaluate.ts";
import { formatJson } from "../problem/file/format-json.ts";
import { readProbes } from "../problem/file/probes.ts";
import { loadProblem, readInput } from "./input.ts";
import { writeOutput } from "./output.ts";

const EXAMPLES = `
Examples:
  bridge-lab evaluate problem.json --probes probes.json --out exact.json
  echo '[{"t": 0.5, "points": [[1.5, 0.4]]}]' | bridge-lab evaluate problem.json --probes -`;

export function addEvaluate(program: Command): void {
  program
    .command("evaluate")
    .description("print the exact marginal, control, score, log-density, responsibilities and look-up")
    .argument("<file>", "a problem file, or - for standard input")
    .requiredOption("--probes <file>", 'JSON of the form [{"t": 0.5, "points": [[x, y], …]}, …]')
    .option("--out <file>", "write here instead of to standard output")
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, options: { probes: string; out?: string }, command: Command) => {
      if (file === "-" && options.probes === "-") command.error("error: only one input can be standard input");
      const bridge = solveBridge(await loadProblem(file));
      const probes = await readInput(options.probes, (bytes) => readProbes(bytes, bridge));
      await writeOutput(options.out, [formatJson(probes.map(({ t, points }) => evaluate(bridge, t, points)))]);
    });
}
