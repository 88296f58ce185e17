import type { Bridge } from "../math/bridge/bridge.ts";
import { startsFromSamples } from "../math/bridge/leg.ts";
import { sizeOf } from "../math/bridge/mixture.ts";
import { followsOwnStart } from "../math/fields/index.ts";
import { integratorNamed } from "../math/integrators/index.ts";
import { hasStepError } from "../math/integrators/integrator.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { InputError } from "./input-error.ts";
import { checkLegSize } from "./limits.ts";
import type { Simulation } from "./problem.ts";
import { refuseSamples } from "./solve.ts";

export type Stepping = Pick<Simulation, "integrator" | "steps"> & Partial<Pick<Simulation, "stochasticity">>;

/** The step table for these settings, or an `InputError` that says why they do not suit the problem. */
export function stepTableFor(bridge: Bridge, { integrator: name, steps, stochasticity = 1 }: Stepping): StepTable {
  const integrator = integratorNamed(name);
  if (stochasticity !== 1 && !hasStepError(integrator)) {
    const cause = `is ${stochasticity}, and the ${integrator.label} works only at 1`;
    throw new InputError(["stochasticity"], cause, "Use the integrator heun or euler, or a stochasticity of 1");
  }
  if (!followsOwnStart(bridge, integrator, stochasticity)) {
    const [leg] = bridge.legs;
    if (startsFromSamples(leg))
      refuseSamples(stochasticity === 1 ? `${integrator.label}'s method` : "a stochasticity other than 1");
    const setting = stochasticity === 1 ? "integrator" : "stochasticity";
    checkLegSize(sizeOf(leg.source), leg.targetCount, bridge.dimension, [setting]);
  }
  return new StepTable(bridge, integrator, steps, stochasticity);
}
