import type { Bridge } from "../math/bridge/bridge.ts";
import { marginalAt } from "../math/bridge/marginal.ts";
import { blockVariancesAt, branchingTimes } from "../math/figures/branching.ts";
import { costsOf, type Costs } from "../math/figures/costs.ts";
import { obstacleOverlaps, obstacleSampling } from "../math/figures/obstacles.ts";
import { corridorLossOf } from "../math/figures/overlap.ts";
import { linspace, sum } from "../math/linalg/vector.ts";
import type { Problem } from "./problem.ts";

/** The figures of a protocol. A field is present only if the problem has what it needs. */
export interface Report extends Costs {
  readonly corridorLoss?: number;
  /** The obstacles' overlaps with the cloud, averaged over time and added up, before their weights. */
  readonly obstacleLoss?: number;
  /** By block name. */
  readonly branchingTimes?: Record<string, number>;
  readonly blockVariances?: { readonly t: number[]; readonly blocks: Record<string, number[]> };
}

const VARIANCE_TIMES = 21;

export function reportOf(
  bridge: Bridge,
  { objective = {}, blocks = [] }: Pick<Problem, "objective" | "blocks">,
): Report {
  const { corridor, obstacles = [] } = objective;
  const overlaps = obstacleOverlaps(bridge, obstacles, obstacleSampling(bridge, obstacles));
  return {
    ...(corridor && {
      corridorLoss: corridorLossOf(corridor, bridge.cascade.breaks, (time) => marginalAt(bridge, time)).value,
    }),
    ...(obstacles.length > 0 && { obstacleLoss: sum(overlaps.map(({ value }) => value)) }),
    ...costsOf(bridge),
    ...(blocks.length > 0 && blockFigures(bridge, blocks)),
  };
}

function blockFigures(
  bridge: Bridge,
  blocks: NonNullable<Problem["blocks"]>,
): Pick<Report, "branchingTimes" | "blockVariances"> {
  const sizes = blocks.map(({ size }) => size);
  const byName = <Value>(valueOf: (block: number) => Value): Record<string, Value> =>
    Object.fromEntries(blocks.map(({ name }, block) => [name, valueOf(block)]));
  const t = linspace(0, bridge.horizon, VARIANCE_TIMES);
  const [times, variances] = [branchingTimes(bridge, sizes), t.map((time) => blockVariancesAt(bridge, sizes, time))];
  return {
    branchingTimes: byName((block) => times[block]),
    blockVariances: { t, blocks: byName((block) => variances.map((row) => row[block])) },
  };
}
