/** The terms of diffusion models, which load with their editor. */

import type { Entry } from "./glossary.ts";

const tex = String.raw;

export const DIFFUSION = {
  model: {
    label: "Diffusion model",
    meaning:
      "The data are the endings on the stage. Their denoiser is known exactly, and stands in for a network. Time runs from noise at 0 to data at the end.",
    tex: tex`X_t = \alpha\, y + s\, \varepsilon`,
  },
  schedule: {
    label: "Schedule",
    meaning:
      "How much noise is added at each timestep. Linear is DDPM's, scaled linear is Stable Diffusion's, and cosine is diffusers' squaredcos_cap_v2. EDM lets the noise level grow to 80 without shrinking the data.",
  },
  reading: {
    label: "Timeline",
    meaning:
      "Timesteps count as in diffusers, down to 0 just before the data. The noise level is the standard deviation s of the noise in a noised point.",
  },
  guidance: {
    label: "Guidance",
    meaning:
      "Classifier-free guidance mixes the prediction for one class with that for all the data, and at weights above 1 goes beyond the class's own.",
    tex: tex`(1 - w)\, f + w\, f_c`,
  },
  class: {
    label: "Class",
    meaning: "A name that several endings may share. Guidance leads the particles to one class.",
  },
  weight: {
    label: "Weight w",
    meaning:
      "This is guidance_scale in diffusers. At 0 the class is ignored, and at 1 it is sampled exactly. Ho and Salimans write 1 + w for it.",
  },
  window: { label: "Window", meaning: "Outside these times the weight is 1." },
  tilted: {
    label: "Tilted",
    meaning:
      "The density that guidance is commonly believed to sample. It is normalised on a grid, in one or two dimensions.",
    tex: tex`p^{1-w}\, p_c^{\,w}`,
  },
} satisfies Record<string, Entry>;
