import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { STABLE_DIFFUSION } from "../../../../test/support/diffusion.ts";
import { sum } from "../../../math/linalg/vector.ts";
import { SCHEDULES } from "../../../problem/schedules.ts";
import { interpret } from "../interpret.ts";

const read = (config) => interpret(typeof config === "string" ? config : JSON.stringify(config));
const TRAILING = { num_train_timesteps: 1000, timestep_spacing: "trailing", clip_sample: false };

test.each([
  [STABLE_DIFFUSION, "scaled-linear", "ddim"],
  [{ ...TRAILING, _class_name: "DDPMScheduler" }, "linear", "ddpm"],
  [
    { ...TRAILING, _class_name: "DPMSolverMultistepScheduler", beta_schedule: "squaredcos_cap_v2" },
    "cosine",
    "dpm-solver",
  ],
  [{ _class_name: "FlowMatchEulerDiscreteScheduler", num_train_timesteps: 1000, shift: 1 }, "flow", "ddim"],
])("%j is the schedule %s with the sampler %s", (config, name, sampler) =>
  expect(read(config).contents).toEqual({ kind: "schedule", schedule: SCHEDULES[name](), sampler }),
);

test("each setting that is not reproduced is named, and no other", () => {
  expect(read(TRAILING).notes).toEqual([]);
  expect(read(STABLE_DIFFUSION).notes.join()).toContain(
    'timestep_spacing = "leading" (the default), set_alpha_to_one = false, steps_offset = 1.',
  );
  const karras =
    '{"_class_name": "UniPCMultistepScheduler", "beta_schedule": "linear", "use_karras_sigmas": true, "thresholding": false, "lambda_min_clipped": -Infinity}';
  expect(read(karras).notes.join()).toMatch(
    /steps of "UniPCMultistepScheduler".*\(the default\), use_karras_sigmas = true\./,
  );
});

test("trained betas count from the data, and a rescaled schedule ends with next to no signal", () => {
  const noisesOf = (config) => read({ ...TRAILING, ...config }).contents.schedule.noises;
  expectClose(noisesOf({ trained_betas: [0.1, 0.5] }), [-2 * Math.log(0.5), -2 * Math.log(0.9)], 1e-14);
  const [plain, rescaled] = [{}, { rescale_betas_zero_snr: true }].map(noisesOf);
  expect(Math.exp(-sum(rescaled) / 2000)).toBeLessThanOrEqual(2 ** -14);
  expectClose(rescaled.at(-1), plain.at(-1), 1e-10);
});

test.each([
  [{ num_train_timesteps: 4000 }, /has 4,?000 timesteps, and the limit is 1,?024/],
  [{ beta_schedule: "laplace" }, /beta_schedule/],
  [{ num_train_timesteps: 10, beta_end: 2 }, /beta_end/],
])("%j is refused with its cause", (config, cause) => expect(() => read(config)).toThrow(cause));
