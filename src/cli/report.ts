import type { Command } from "commander";
import { formatJson } from "../formats/text/format-json.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { wholeReportOf } from "../problem/report.ts";
import { defineCommand, PROBLEM_FILE, type Output } from "./command.ts";
import { loadProblem, writeOutput } from "./files.ts";
import { showShare } from "./progress.ts";

export function addReport(program: Command): void {
  defineCommand(
    program,
    "report",
    "print a protocol's losses, risks, costs, commitment and branching times, and plans as JSON",
    ["bridge-lab report problem.json", "bridge-lab optimize problem.json | bridge-lab report -"],
  )
    .argument("<file>", PROBLEM_FILE)
    .action(async (file: string, { out }: Output) => {
      const problem = await loadProblem(file);
      const report = wholeReportOf(solveBridge(problem), problem, (share, label) =>
        showShare(share, label.toLowerCase()),
      );
      await writeOutput(out, [formatJson(report)]);
    });
}
