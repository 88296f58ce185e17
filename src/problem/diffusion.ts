/** What the lab asks about a problem's sampler and guidance, and the edits of those. */

import { isDiffusionModel } from "../math/bridge/diffusion-model.ts";
import { hasExactMarginal, type Guidance } from "../math/fields/guidance.ts";
import type { IntegratorName } from "../math/integrators/index.ts";
import { classesOf } from "../math/model.ts";
import { changeMixture } from "./edits/components.ts";
import { setSimulation, type Edit } from "./edits/edit.ts";
import type { Problem } from "./problem.ts";

/** The first screen asks this, so the samplers' own code is not imported. A test holds the two lists together. */
export const isSamplerName = (name: IntegratorName): boolean => ["ddim", "ddpm", "dpm-solver"].includes(name);

/** Whether the controls of a diffusion model take the place of the protocol's. */
export const runsAsModel = (problem: Problem): boolean =>
  (problem.source.kind === "noised" || isSamplerName(problem.simulation.integrator)) && isDiffusionModel(problem);

/** `undefined` switches the guidance off. The exact sampler gives way to Heun's method where it cannot follow. */
export const setGuidance =
  (change: Partial<Guidance> | undefined): Edit =>
  (problem) => {
    const { guidance: old, integrator } = problem.simulation;
    const guidance = change && { class: classesOf(problem)[0], ...old, ...change };
    const mustStep = integrator === "exact" && !hasExactMarginal(guidance);
    return setSimulation({ guidance, ...(mustStep && { integrator: "heun" }) })(problem);
  };

/** An empty name leaves the ending without a class. If that was the last ending of the guided class, the guidance follows it. */
export const setClass =
  (index: number, name: string): Edit =>
  (problem) => {
    const { class: old, ...component } = problem.target.components[index];
    const own = name === "" ? component : { ...component, class: name };
    const edited = changeMixture("target", (components) => components.with(index, own))(problem);
    const guided = problem.simulation.guidance?.class;
    const isGone = guided !== undefined && guided === old && !classesOf(edited).includes(guided);
    return isGone ? setGuidance(name === "" ? undefined : { class: name })(edited) : edited;
  };
