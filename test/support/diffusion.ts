import { blankProblem } from "../../src/problem/presets/build.ts";
import { SCHEDULES, setSchedule } from "../../src/problem/schedules.ts";

/** A diffusion model of these components, under a named schedule. */
export const modelOf = (components, schedule = "linear", timesteps = undefined) =>
  setSchedule(SCHEDULES[schedule](timesteps))({ ...blankProblem(components[0].mean.length), target: { components } });

/** As Stable Diffusion 1.5 is published, but for the class of its scheduler. */
export const STABLE_DIFFUSION = {
  _class_name: "DDIMScheduler",
  _diffusers_version: "0.6.0",
  beta_end: 0.012,
  beta_schedule: "scaled_linear",
  beta_start: 0.00085,
  num_train_timesteps: 1000,
  set_alpha_to_one: false,
  steps_offset: 1,
  trained_betas: null,
  clip_sample: false,
};
