import { tex } from "./parts.ts";

export interface NotationRow {
  readonly meaning: string;
  /** In TeX. Either is absent where there is no symbol for it. */
  readonly ours?: string;
  readonly theirs?: string;
  readonly note?: string;
}

/** From the lab's symbols to those of courses on diffusion models. The first rows are those that mislead. */
export const NOTATION: readonly NotationRow[] = [
  {
    meaning: "Noise added per unit of time",
    ours: tex`\kappa`,
    theirs: tex`\beta(\tau),\ g(\tau)^2`,
    note: "Their β is our κ.",
  },
  {
    meaning: "Stiffness: a pull toward a guide point",
    ours: tex`\beta`,
    note: "Our β is no noise schedule. In a diffusion model it is 0.",
  },
  {
    meaning: "Deviation of the noise in a noised point",
    ours: tex`s = \sqrt{1-\alpha^2}`,
    theirs: tex`\sigma_\tau,\ \sqrt{1-\bar\alpha_\tau}`,
    note: "Their σ is a noise level.",
  },
  {
    meaning: "Drift: a flow that costs no effort",
    ours: tex`\sigma x`,
    theirs: tex`-f(x, \tau)`,
    note: "Our σ is a matrix, and is the drift of sampling: their −f. It is +κ/2 in a variance-preserving model, and 0 in a variance-exploding one.",
  },
  {
    meaning: "Time",
    ours: "t",
    theirs: tex`\tau = 1 - t`,
    note: "Ours runs from noise to data, as in flow matching. Diffusion courses put the data at 0, and write t for what is τ here.",
  },
  { meaning: "A data point", ours: tex`y,\ X_T`, theirs: "x_0", note: "Flow matching writes x₁." },
  { meaning: "Pure noise, where sampling starts", ours: tex`z,\ X_0`, theirs: "x_T" },
  {
    meaning: "Signal: the share of the data that is left",
    ours: tex`\alpha`,
    theirs: tex`\alpha_\tau,\ \sqrt{\bar\alpha_\tau}`,
  },
  { meaning: "Score", ours: tex`\nabla \log p_t`, theirs: tex`s_\theta,\ -\varepsilon_\theta / \sigma_\tau` },
  { meaning: "Look-up, or denoiser", ours: tex`\hat x_T`, theirs: tex`\hat x_0,\ D_\theta` },
  {
    meaning: "Control",
    ours: "u",
    theirs: tex`g^2 s_\theta`,
    note: "That holds from a noised source. The bridge paper calls u the score.",
  },
  {
    meaning: "Velocity of the probability flow",
    ours: "v",
    theirs: tex`u_t,\ v_\theta`,
    note: "The u of flow matching is our v, and not our control.",
  },
  {
    meaning: "Stochasticity",
    ours: tex`\gamma`,
    theirs: tex`\eta^2`,
    note: "For short steps, 0 is DDIM's sampler and 1 is DDPM's.",
  },
  {
    meaning: "Guidance weight",
    ours: "w",
    theirs: tex`w,\ 1 + w`,
    note: "Ours is guidance_scale in diffusers, where 1 is the class alone. Ho and Salimans count from 0.",
  },
];
