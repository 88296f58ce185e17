import type { Command } from "commander";
import { formatJson } from "../formats/text/format-json.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { endMismatchOf } from "../math/metrics/end-mismatch.ts";
import { risksOf } from "../math/metrics/risk.ts";
import { isExactBridge } from "../math/model.ts";
import { blockVariancesOf, dataTimesOf, plansOf, reportOf } from "../problem/report.ts";
import { defineCommand, PROBLEM_FILE, type Output } from "./command.ts";
import { loadProblem, writeOutput } from "./files.ts";
import { showProgress, showShare } from "./progress.ts";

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
      const bridge = solveBridge(problem);
      const report = reportOf(bridge, problem, (share, label) => showShare(share, label.toLowerCase()));
      const { estimates, ofAny } = risksOf(bridge, problem.objective, (share) => showShare(share, "obstacle risk"));
      showProgress(problem.blocks.length ? "block variances" : "");
      const blockVariances = problem.blocks.length ? blockVariancesOf(bridge, problem.blocks) : undefined;
      const clock = problem.dataUnits?.time;
      const dataTimes = clock && dataTimesOf(clock, report, bridge.horizon);
      await writeOutput(out, [
        formatJson({
          ...report,
          ...(estimates.length > 0 && { obstacleRisk: estimates, anyObstacleRisk: ofAny }),
          blockVariances,
          plans: plansOf(bridge),
          dataTimes,
          exactBridge: isExactBridge(problem),
          endMismatch: endMismatchOf(bridge),
        }),
      ]);
    });
}
