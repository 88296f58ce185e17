/**
 * Checks whether the simulation settings (integrator, stochasticity and guidance) can be used with a bridge.
 * `src/problem/step-table.ts` turns each fault into an error message.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { weightOfClass } from "../bridge/classes.ts";
import { startsFromSamples } from "../bridge/leg.ts";
import { hasExactMarginal, weightOf, type Guidance } from "../fields/guidance.ts";
import { followsOwnStart } from "../fields/index.ts";
import { hasStepError, type Integrator } from "../integrators/integrator.ts";

export interface Motion {
  readonly integrator: Integrator;
  readonly steps: number;
  readonly stochasticity: number;
  readonly guidance?: Guidance;
}

export type ClassFault = "unknown class" | "guidance with waypoints" | "guidance from samples";
export type MotionFault =
  ClassFault | "no diffusion model" | "exact without the SDE" | "exact under guidance" | "summed from samples";

export function classFaultOf(bridge: Bridge, name: string): ClassFault | undefined {
  if (bridge.legs.length > 1) return "guidance with waypoints";
  if (startsFromSamples(bridge.legs[0])) return "guidance from samples";
  return weightOfClass(bridge, name) > 0 ? undefined : "unknown class";
}

export function motionFaultOf(
  bridge: Bridge,
  { integrator, stochasticity, guidance }: Motion,
): MotionFault | undefined {
  if (integrator.isSampler && !bridge.levelsAt) return "no diffusion model";
  if (!hasStepError(integrator) && stochasticity !== 1) return "exact without the SDE";
  const classFault = guidance && classFaultOf(bridge, guidance.class);
  if (classFault && (classFault === "unknown class" || weightOf(guidance) > 0)) return classFault;
  if (!hasStepError(integrator) && !hasExactMarginal(guidance)) return "exact under guidance";
  const isSummed = !followsOwnStart(bridge, integrator, stochasticity);
  return isSummed && startsFromSamples(bridge.legs[0]) ? "summed from samples" : undefined;
}
