/** Presets that show well-known generative models as special cases of a bridge. */

import type { TargetComponent } from "../../math/model.ts";
import { setSimulation } from "../edits/edit.ts";
import type { Problem } from "../problem.ts";
import { SCHEDULES, setSchedule } from "../schedules.ts";
import { equalComponents, evenProtocol, problemOf, ring, round, tidy } from "./build.ts";
import { DESCRIPTIONS } from "./descriptions.ts";

const noiseToData = (): Pick<Problem, "source" | "target"> => ({
  source: { kind: "mixture", components: equalComponents([[0, 0]], round(1)) },
  target: {
    components: equalComponents(ring(3, 3, 0.25), round(0.08)),
  },
});

/**
 * Flow matching is the limit κ → 0, in which X_t is distributed as (1 − t) z + t y, for a noise sample z and a data
 * sample y.
 */
export function flowMatching(): Problem {
  return problemOf({
    name: "Flow matching",
    description: DESCRIPTIONS.flowMatching,
    protocol: evenProtocol(1, () => ({ nu: [4, -2.8], kappa: 1e-4 })),
    ...noiseToData(),
    simulation: { integrator: "heun", steps: 100, stochasticity: 0 },
  });
}

/**
 * Approximates the usual linear schedule with five intervals. Its noise rate falls from 20 at the noise to 0.1 at the
 * data.
 */
export function diffusionModel(): Problem {
  return problemOf({
    name: "Diffusion model",
    description: DESCRIPTIONS.diffusionModel,
    protocol: evenProtocol(5, (time) => {
      const kappa = tidy(20 - 19.9 * time);
      return { nu: [4.4, tidy(-0.4 - 2.5 * time)], kappa, sigma: round(-kappa / 2) };
    }),
    ...noiseToData(),
    simulation: { steps: 600, particles: 2048 },
  });
}

/** Stable Diffusion's schedule, on two classes that overlap. */
export function guidance(): Problem {
  const blob = (name: string, mean: number[], variance: number): TargetComponent => ({
    weight: 0.25,
    mean,
    covariance: round(variance),
    class: name,
  });
  const components = [
    blob("cat", [0.9, 0.9], 0.2),
    blob("cat", [1.1, -0.9], 0.2),
    blob("dog", [-0.5, 0.7], 0.25),
    blob("dog", [-1.2, -0.8], 0.2),
  ];
  const data = problemOf({
    name: "Guidance",
    description: DESCRIPTIONS.guidance,
    protocol: evenProtocol(1, () => ({ nu: [0, 0] })),
    source: { kind: "noised" },
    target: { components },
  });
  const model = setSchedule(SCHEDULES["scaled-linear"]())(data);
  return setSimulation({ particles: 4096, guidance: { class: "cat", weight: 3 } })(model);
}
