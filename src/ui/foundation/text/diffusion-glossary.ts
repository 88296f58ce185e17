/** The ⓘ hints for diffusion models. They are separate from the main glossary so that they load with their editor. */

import type { Entry } from "./glossary.ts";

const tex = String.raw;

export const DIFFUSION = {
  model: {
    label: "Diffusion model",
    meaning:
      "A diffusion model whose data are the endings on the stage. The ideal denoiser for these data is known exactly, so it replaces the trained network. Time runs from pure noise at 0 to the data at the end.",
    tex: tex`X_t = \alpha\, y + s\, \varepsilon`,
  },
  schedule: {
    label: "Schedule",
    meaning:
      "How much noise is added at each timestep. Linear is the schedule of DDPM, scaled linear is that of Stable Diffusion, and cosine is squaredcos_cap_v2 in the diffusers library. EDM lets the noise level grow to 80 without shrinking the data.",
  },
  reading: {
    label: "Timeline",
    meaning:
      "The unit that the timeline shows. Timesteps count down, as in the diffusers library, and reach 0 just before the data. The noise level is the standard deviation s of the noise that has been added to a data point.",
  },
  guidance: {
    label: "Guidance",
    meaning:
      "Classifier-free guidance steers the samples toward one class. It mixes the denoiser's prediction for that class with its prediction for all the data. A weight above 1 extrapolates beyond the prediction for the class.",
    tex: tex`(1 - w)\, f + w\, f_c`,
  },
  class: {
    label: "Class",
    meaning:
      "A label for this ending. Endings with the same label form a class, and guidance steers the particles toward one class.",
  },
  weight: {
    label: "Weight w",
    meaning:
      "The strength of the guidance, called guidance_scale in the diffusers library. At 0 the class is ignored, and at 1 the class is sampled exactly. In the paper of Ho and Salimans, this weight is written 1 + w.",
  },
  window: {
    label: "Window",
    meaning: "Guidance uses your weight only between these two times. At other times the weight is 1.",
  },
  tilted: {
    label: "Tilted",
    meaning:
      "The tilted density, given by the formula below, is what guidance is commonly believed to sample. The lab normalises it numerically on a grid, so it is available only in one or two dimensions.",
    tex: tex`p^{1-w}\, p_c^{\,w}`,
  },
} satisfies Record<string, Entry>;
