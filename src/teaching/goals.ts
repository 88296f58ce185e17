import type { Bridge } from "../math/bridge/bridge.ts";
import { blockVariancesAt, branchingTimes } from "../math/metrics/branching.ts";
import { commitmentAt } from "../math/metrics/commitment.ts";
import { stepBlur } from "../math/particles/stability.ts";
import { DEFAULT_SIMULATION, type Problem } from "../problem/problem.ts";
import { blockSizes, reportOf, type Report } from "../problem/report.ts";
import type { Goal } from "./lesson.ts";

/** Each goal's figure from the closed form, or null if this problem has no such figure. */
export function measureGoals(
  bridge: Bridge,
  problem: Pick<Problem, "objective" | "blocks" | "simulation">,
  goals: readonly Goal[],
): (number | null)[] {
  const { integrator, steps } = { ...DEFAULT_SIMULATION, ...problem.simulation };
  const blocks = problem.blocks ?? [];
  let report: Report | undefined;
  const reported = (): Report => (report ??= reportOf(bridge, { objective: problem.objective }));
  return goals.map(({ figure, block, time: given = bridge.horizon / 2 }) => {
    const time = Math.min(given, bridge.horizon);
    const index = blocks.findIndex(({ name }) => name === (block ?? name));
    switch (figure) {
      case "commitment":
        return commitmentAt(bridge, time)?.value ?? null;
      case "spread":
        return Math.sqrt(blockVariancesAt(bridge, [bridge.dimension], time)[0]);
      case "branchingTime":
        return index < 0 ? null : branchingTimes(bridge, blockSizes(blocks), [index])[0];
      case "stepBlur":
        return integrator === "euler" ? stepBlur(bridge, steps) : 0;
      case "steps":
        return steps;
      case "controlEffort":
        return reported().controlEffort.value;
      default:
        return reported()[figure] ?? null;
    }
  });
}
