/** Reads the `scheduler_config.json` of a Hugging Face diffusers model, and names each setting that is not reproduced. */

import * as z from "zod";
import { integratorNamed, type IntegratorName } from "../../../math/integrators/index.ts";
import { linspace, type Vector } from "../../../math/linalg/vector.ts";
import { InputError, quoted } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import {
  cosineBetas,
  exploding,
  linearBetas,
  preserving,
  scaledLinearBetas,
  SCHEDULES,
  type Schedule,
} from "../../../problem/schedules.ts";
import { isFields, type Fields } from "../../../problem/schema/fields.ts";
import { Notes } from "../../../problem/schema/notes.ts";
import { validate } from "../../../problem/schema/validate.ts";
import type { Reader } from "../reader.ts";

const variance = z.number().positive().lt(1);
const level = z.number().positive().max(LIMITS.magnitude);

/** The settings that decide the schedule. */
const configSchema = z.looseObject({
  _class_name: z.string().optional(),
  num_train_timesteps: z.int().min(1).optional(),
  beta_start: variance.optional(),
  beta_end: variance.optional(),
  beta_schedule: z.enum(["linear", "scaled_linear", "squaredcos_cap_v2", "sigmoid"]).optional(),
  trained_betas: z.array(variance).min(1).optional(),
  rescale_betas_zero_snr: z.boolean().optional(),
  sigma_max: level.optional(),
  sigma_min: level.optional(),
  rho: level.optional(),
});
type Config = z.infer<typeof configSchema>;

/**
 * The equivalent sampler for each diffusers scheduler. Euler's method in the noise level s/α takes the same steps as
 * DDIM, and ancestral Euler takes the same steps as DDPM.
 */
const SAMPLER_OF_CLASS: Partial<Record<string, IntegratorName>> = {
  DDIMScheduler: "ddim",
  EulerDiscreteScheduler: "ddim",
  EDMEulerScheduler: "ddim",
  FlowMatchEulerDiscreteScheduler: "ddim",
  DDPMScheduler: "ddpm",
  EulerAncestralDiscreteScheduler: "ddpm",
  DPMSolverMultistepScheduler: "dpm-solver",
  EDMDPMSolverMultistepScheduler: "dpm-solver",
};

/**
 * For each of these diffusers settings, the only value that Bridge Lab's samplers reproduce. Any other setting is
 * reproduced only if it is switched off.
 */
const REPRODUCED: Fields = {
  timestep_spacing: "trailing",
  set_alpha_to_one: true,
  variance_type: "fixed_small",
  solver_order: 2,
  algorithm_type: "dpmsolver++",
  solver_type: "midpoint",
  final_sigmas_type: "zero",
  interpolation_type: "linear",
  timestep_type: "discrete",
  sigma_schedule: "karras",
  shift: 1,
  flow_shift: 1,
};

/**
 * Settings that need no note. They either describe the neural network, which the exact denoiser replaces, or matter
 * only when another setting is on, and that setting gets its own note.
 */
const WITHOUT_EFFECT =
  /^(_.*|prediction_type|sigma_data|clip_sample_range|sample_max_value|dynamic_thresholding_ratio|lower_order_final|euler_at_final|time_shift_type|(base|max)_(shift|image_seq_len))$/;

/** Settings that published files carry over from an earlier scheduler. The Euler and DPM schedulers ignore them. */
const INHERITED = ["set_alpha_to_one", "skip_prk_steps"];

/** The diffusers defaults that Bridge Lab does not reproduce. They apply when the file leaves the setting out. */
function defaultsOf(className: string): Fields {
  if (/^(EDM|FlowMatch)/.test(className)) return {};
  return /^DD[IP]M/.test(className)
    ? { timestep_spacing: "leading", clip_sample: true }
    : { timestep_spacing: "linspace" };
}

/** A bridge cannot start with a signal of exactly 0, so the noisiest timestep keeps a signal of at most this value. */
const LEAST_SIGNAL = 2 ** -14;

/**
 * Implements `rescale_betas_zero_snr`. It shifts and scales the signal α so that α is unchanged at the first timestep
 * and almost 0 at the last.
 */
function withNoFinalSignal(betas: Vector): number[] {
  let signal = 1;
  const signals = betas.map((b) => (signal *= Math.sqrt(1 - b)));
  const moved = signals.slice(0, -1).map((alpha) => ((alpha - signal) * signals[0]) / (signals[0] - signal));
  const all = [1, ...moved, Math.min(LEAST_SIGNAL, (moved.at(-1) ?? 1) / 2)];
  return all.slice(1).map((alpha, n) => 1 - (alpha / all[n]) ** 2);
}

function betasOf(config: Config, count: number): Vector {
  const { beta_start: first = 1e-4, beta_end: last = 0.02, beta_schedule: shape = "linear" } = config;
  if (shape === "sigmoid")
    return linspace(-6, 6, Math.max(count, 2)).map((x) => first + (last - first) / (1 + Math.exp(-x)));
  return shape === "squaredcos_cap_v2"
    ? cosineBetas(count)
    : (shape === "linear" ? linearBetas : scaledLinearBetas)(count, first, last);
}

function scheduleOf(config: Config, notes: Notes, timesteps?: number): Schedule {
  const { _class_name: className = "", trained_betas: trained } = config;
  if (className.startsWith("FlowMatch")) return SCHEDULES.flow();
  if (className.startsWith("EDM")) return exploding(timesteps ?? 18, config.sigma_max, config.sigma_min, config.rho);
  if (
    className &&
    config.beta_schedule === undefined &&
    config.beta_start === undefined &&
    config.sigma_max !== undefined
  )
    throw new InputError(
      [],
      `is for ${quoted(className)}, whose noise levels are not reproduced`,
      "Use the schedule edm in its place",
    );
  const count = trained?.length ?? timesteps ?? config.num_train_timesteps ?? 1000;
  if (count > LIMITS.intervals) {
    const remedy = "Use a schedule of fewer timesteps. Add --timesteps to apply the same formula to fewer timesteps";
    throw new InputError([], `has ${count} timesteps, and the limit is ${LIMITS.intervals}`, remedy);
  }
  if (trained && timesteps)
    notes.say("The requested number of timesteps was ignored, because trained_betas lists every timestep.");
  const betas = trained ?? betasOf(config, count);
  if (!config.rescale_betas_zero_snr) return preserving(betas);
  notes.say(
    "rescale_betas_zero_snr is reproduced, except that the noisiest timestep keeps a signal of up to 6 · 10⁻⁵ in place of 0.",
  );
  return preserving(withNoFinalSignal(betas));
}

export const schedulerConfigReader: Reader = {
  name: "the configuration of a diffusers scheduler",
  recognises: ({ json }) =>
    isFields(json) && ["num_train_timesteps", "beta_schedule", "trained_betas"].some((key) => key in json),
  read({ json, notes, request }) {
    // diffusers writes null for a setting that is off, except for lambda_min_clipped, where it writes -Infinity.
    const given = Object.entries(json as Fields).filter(([, value]) => value !== null && value !== -Infinity);
    const config = validate(configSchema, Object.fromEntries(given), new Notes());
    const { _class_name: className = "DDIMScheduler" } = config;
    const isUsed = (key: string): boolean =>
      Object.hasOwn(configSchema.shape, key) ||
      WITHOUT_EFFECT.test(key) ||
      (/Euler|DPM/.test(className) && INHERITED.includes(key));
    const differing = Object.entries({ ...defaultsOf(className), ...Object.fromEntries(given) })
      .filter(
        ([key, value]) => !isUsed(key) && (Object.hasOwn(REPRODUCED, key) ? value !== REPRODUCED[key] : Boolean(value)),
      )
      .map(
        ([key, value]) =>
          `${key} = ${JSON.stringify(value)}${given.some(([own]) => own === key) ? "" : " (the default)"}`,
      );
    const sampler = Object.hasOwn(SAMPLER_OF_CLASS, className) ? SAMPLER_OF_CLASS[className] : undefined;
    if (!sampler)
      notes.say(`The steps of ${quoted(className)} are not reproduced. DDIM is used instead, on the same schedule.`);
    const { label } = integratorNamed(sampler ?? "ddim");
    if (sampler && /Euler/.test(className))
      notes.say(
        `${quoted(className)} takes the same steps as ${label}, so ${label} is used as the sampler. Bridge Lab's own Euler integrator is a different method.`,
      );
    if (differing.length > 0)
      notes.say(
        `These settings are not reproduced: ${differing.join(", ")}. Plain ${sampler === "dpm-solver" ? "DPM-Solver++(2M)" : label} is used instead. Its steps are evenly spaced, as with timestep_spacing = "trailing", and nothing is clipped.`,
      );
    return { kind: "schedule", schedule: scheduleOf(config, notes, request.timesteps), sampler: sampler ?? "ddim" };
  },
};
