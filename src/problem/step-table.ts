import type { Bridge } from "../math/bridge/bridge.ts";
import { bridgeOfClass, weightOfClass } from "../math/bridge/classes.ts";
import { sizeOf } from "../math/bridge/mixture.ts";
import { weightOf } from "../math/fields/guidance.ts";
import { followsOwnStart, processFor } from "../math/fields/index.ts";
import { integratorNamed } from "../math/integrators/index.ts";
import { StepTable } from "../math/particles/step-table.ts";
import {
  classFaultOf,
  motionFaultOf,
  type ClassFault,
  type Motion,
  type MotionFault,
} from "../math/particles/suitability.ts";
import { brief, InputError, listed, quoted } from "./input-error.ts";
import { checkLegSize } from "./limits.ts";
import type { Simulation } from "./problem.ts";
import { refuseSamples } from "./solve.ts";

export type Stepping = Pick<Simulation, "integrator" | "steps" | "guidance"> &
  Partial<Pick<Simulation, "stochasticity">>;

/** Builds the step table for these settings, or throws an `InputError` that says why they do not suit the problem. */
export function stepTableFor(
  bridge: Bridge,
  { integrator: name, steps, stochasticity = 1, guidance }: Stepping,
): StepTable {
  const integrator = integratorNamed(name);
  const motion = { integrator, steps, stochasticity, guidance };
  const fault = motionFaultOf(bridge, motion);
  if (fault) refuseMotion(fault, bridge, motion);
  const { from = 0, to = bridge.horizon } = guidance ?? {};
  if (!(from >= 0 && from < to && to <= bridge.horizon)) {
    const remedy = `Give a start time before the end time, both between 0 and the horizon, ${brief(bridge.horizon)}`;
    throw new InputError(["The window of the guidance"], `runs from ${brief(from)} to ${brief(to)}`, remedy);
  }
  if (weightOf(guidance) > 0 || !followsOwnStart(bridge, integrator, stochasticity)) {
    const [leg] = bridge.legs;
    const setting = guidance ? "guidance" : stochasticity === 1 ? "integrator" : "stochasticity";
    checkLegSize(sizeOf(leg.source), leg.targetCount, bridge.dimension, [setting]);
  }
  return new StepTable(bridge, integrator, steps, processFor(bridge, integrator, stochasticity, guidance));
}

/** The bridge of one class alone, or the whole bridge if no class is named. */
export function restrictedTo(bridge: Bridge, name?: string): Bridge {
  if (name === undefined) return bridge;
  const fault = classFaultOf(bridge, name);
  return fault ? refuseClass(fault, bridge, name) : bridgeOfClass(bridge, name);
}

function refuseClass(fault: ClassFault, bridge: Bridge, name: string): never {
  if (fault === "guidance from samples") refuseSamples("a class");
  if (fault === "guidance with waypoints")
    throw new InputError(
      ["A class"],
      "can be chosen only in a problem without waypoints",
      "Remove the waypoints, or choose no class",
    );
  const names = [...new Set(bridge.classes)].flatMap((each) =>
    each !== undefined && weightOfClass(bridge, each) > 0 ? quoted(each) : [],
  );
  const remedy =
    names.length > 0
      ? `Choose ${listed(names, "or")}`
      : 'Give the target\'s components a "class", in a file of version 3, or import a table with --class-column';
  throw new InputError(["The target"], `has no component with a positive weight in the class ${quoted(name)}`, remedy);
}

function refuseMotion(fault: MotionFault, bridge: Bridge, { integrator, stochasticity, guidance }: Motion): never {
  switch (fault) {
    case "no diffusion model":
      throw new InputError(
        [integrator.label],
        `can sample only a diffusion model, and this problem is not one, because ${bridge.whyNoDiffusionModel}`,
        "Use the integrator euler, heun or exact, or make a model with `bridge-lab diffusion`",
      );
    case "exact without the SDE": {
      const cause = `is ${stochasticity}, and the ${integrator.label} works only at 1`;
      throw new InputError(["stochasticity"], cause, "Use the integrator heun or euler, or a stochasticity of 1");
    }
    case "exact under guidance": {
      const cause = `is ${weightOf(guidance)}, and the ${integrator.label} works only at 0 and 1, where an exact marginal exists`;
      throw new InputError(["The guidance weight"], cause, "Use another integrator, such as heun");
    }
    case "summed from samples":
      return refuseSamples(stochasticity === 1 ? `${integrator.label}'s method` : "a stochasticity other than 1");
    default:
      return refuseClass(fault, bridge, guidance?.class ?? "");
  }
}
