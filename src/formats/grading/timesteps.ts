/** Converts between the bridge's time and a diffusion model's timesteps, which run from 0 (data) to N − 1 (noise). */

import { timeOfTimestep } from "../../math/bridge/diffusion-model.ts";
import { intervalAt, type BridgeProblem } from "../../math/model.ts";
import { brief, InputError } from "../../problem/input-error.ts";
import { withTimes, type PointSets } from "../import/point-sets.ts";
import { saysTimestep } from "../import/tables/names.ts";

export const hasTimesteps = ({ source }: BridgeProblem, { timeName = "" }: PointSets): boolean =>
  source.kind === "noised" && saysTimestep(timeName);

export function fromTimesteps({ protocol: { breaks } }: BridgeProblem, points: PointSets): PointSets {
  const last = breaks.length - 2;
  return withTimes(points, (timestep) => {
    if (Number.isInteger(timestep) && timestep >= 0 && timestep <= last) return timeOfTimestep(breaks, timestep);
    const remedy = `Give whole numbers from 0 to ${last}, or give the bridge's times and name them t`;
    throw new InputError(["timestep"], `is ${brief(timestep)}`, remedy);
  });
}

/** The timestep of the interval that holds this time. */
export const timestepAt = ({ protocol: { breaks } }: BridgeProblem, time: number): number =>
  breaks.length - 2 - intervalAt(breaks, time);
