import type { Bridge } from "../math/bridge/bridge.ts";
import { marginalAt } from "../math/bridge/marginal.ts";
import type { Corridor } from "../math/corridor.ts";
import { linspace, sum } from "../math/linalg/vector.ts";
import { blockVariancesAt, branchingTimes } from "../math/metrics/branching.ts";
import { costsOf, type Costs } from "../math/metrics/costs.ts";
import { obstacleOverlaps, obstacleSampling } from "../math/metrics/obstacles.ts";
import { corridorLossOf } from "../math/metrics/overlap.ts";
import type { Block, Problem } from "./problem.ts";

/** The figures of a protocol. A field is present only if the problem has what it needs. */
export interface Report extends Costs {
  readonly corridorLoss?: number;
  /** The obstacles' overlaps with the cloud, averaged over time and added up, before their weights. */
  readonly obstacleLoss?: number;
  /** By block name. */
  readonly branchingTimes?: Record<string, number>;
}

const VARIANCE_TIMES = 21;

export const blockSizes = (blocks: readonly Block[] = []): number[] => blocks.map(({ size }) => size);

const byName = <Value>(blocks: readonly Block[], values: readonly Value[]): Record<string, Value> =>
  Object.fromEntries(blocks.map(({ name }, block) => [name, values[block]]));

export const corridorLossIn = (bridge: Bridge, corridor: Corridor): number =>
  corridorLossOf(corridor, bridge.cascade.breaks, (time) => marginalAt(bridge, time)).value;

export function reportOf(
  bridge: Bridge,
  { objective = {}, blocks = [] }: Pick<Problem, "objective" | "blocks">,
): Report {
  const { corridor, obstacles = [] } = objective;
  const overlaps = obstacleOverlaps(bridge, obstacles, obstacleSampling(bridge, obstacles));
  return {
    ...(corridor && { corridorLoss: corridorLossIn(bridge, corridor) }),
    ...(obstacles.length > 0 && { obstacleLoss: sum(overlaps.map(({ value }) => value)) }),
    ...costsOf(bridge),
    ...(blocks.length > 0 && { branchingTimes: byName(blocks, branchingTimes(bridge, blockSizes(blocks))) }),
  };
}

/** Each block's variance at evenly spaced times. */
export function blockVariancesOf(
  bridge: Bridge,
  blocks: readonly Block[],
): { t: number[]; blocks: Record<string, number[]> } {
  const t = linspace(0, bridge.horizon, VARIANCE_TIMES);
  const rows = t.map((time) => blockVariancesAt(bridge, blockSizes(blocks), time));
  const columns = blocks.map((_, block) => rows.map((row) => row[block]));
  return { t, blocks: byName(blocks, columns) };
}
