/** Queries and edits for a problem's diffusion sampler and guidance. */

import { isDiffusionModel } from "../math/bridge/diffusion-model.ts";
import { hasExactMarginal, type Guidance } from "../math/fields/guidance.ts";
import type { IntegratorName } from "../math/integrators/index.ts";
import { classesOf } from "../math/model.ts";
import { changeMixture } from "./edits/components.ts";
import { setSimulation, type Edit } from "./edits/edit.ts";
import type { Problem } from "./problem.ts";

/**
 * Whether an integrator is a diffusion sampler. The names are repeated here so that the lab's start-up code need not
 * import the samplers. A test checks that the two lists agree.
 */
export const isSamplerName = (name: IntegratorName): boolean => ["ddim", "ddpm", "dpm-solver"].includes(name);

/** Whether the lab shows the controls of a diffusion model in place of the controls of the protocol. */
export const runsAsModel = (problem: Problem): boolean =>
  (problem.source.kind === "noised" || isSamplerName(problem.simulation.integrator)) && isDiffusionModel(problem);

/**
 * Changes the guidance, or switches it off if `change` is undefined. If the exact integrator cannot simulate the new
 * guidance, Heun's method replaces it.
 */
export const setGuidance =
  (change: Partial<Guidance> | undefined): Edit =>
  (problem) => {
    const { guidance: old, integrator } = problem.simulation;
    const guidance = change && { class: classesOf(problem)[0], ...old, ...change };
    const mustStep = integrator === "exact" && !hasExactMarginal(guidance);
    return setSimulation({ guidance, ...(mustStep && { integrator: "heun" }) })(problem);
  };

/**
 * Sets an ending's class, or removes the class if `name` is empty. If this was the only ending in the guided class, the
 * guidance moves to the new class, or is switched off if there is none.
 */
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
