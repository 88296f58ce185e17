import { tex } from "./parts.ts";

export interface NotationRow {
  readonly meaning: string;
  /**
   * The lab's symbol and the symbol of diffusion courses, in TeX. Either is absent if that notation has no such symbol.
   */
  readonly ours?: string;
  readonly theirs?: string;
  readonly note?: string;
}

/**
 * Translates the lab's symbols to those of courses on diffusion models. The symbols that are easiest to confuse come
 * first.
 */
export const NOTATION: readonly NotationRow[] = [
  {
    meaning: "Noise added per unit of time",
    ours: tex`\kappa`,
    theirs: tex`\beta(\tau),\ g(\tau)^2`,
    note: "What diffusion courses call β, the lab calls κ.",
  },
  {
    meaning: "Stiffness: a pull toward a guide point",
    ours: tex`\beta`,
    note: "The lab's β is not a noise schedule. In a diffusion model the stiffness is 0.",
  },
  {
    meaning: "Standard deviation of the noise in a noised point",
    ours: tex`s = \sqrt{1-\alpha^2}`,
    theirs: tex`\sigma_\tau,\ \sqrt{1-\bar\alpha_\tau}`,
    note: "In diffusion courses, σ is a noise level.",
  },
  {
    meaning: "Drift: a flow that costs no effort",
    ours: tex`\sigma x`,
    theirs: tex`-f(x, \tau)`,
    note: "The lab's σ is a matrix. It gives the drift during sampling, which diffusion courses write as −f. It is +κ/2 in a variance-preserving model, and 0 in a variance-exploding model.",
  },
  {
    meaning: "Time",
    ours: "t",
    theirs: tex`\tau = 1 - t`,
    note: "The lab's time runs from noise to data, as in flow matching. Diffusion courses put the data at time 0, and write t where this table has τ.",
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
    note: "The two are equal when the source is the noised target. The bridge paper calls u the score.",
  },
  {
    meaning: "Velocity of the probability flow",
    ours: "v",
    theirs: tex`u_t,\ v_\theta`,
    note: "What flow matching calls u is the lab's velocity v, and not the lab's control.",
  },
  {
    meaning: "Stochasticity",
    ours: tex`\gamma`,
    theirs: tex`\eta^2`,
    note: "With short steps, a stochasticity of 0 gives the DDIM sampler, and 1 gives the DDPM sampler.",
  },
  {
    meaning: "Guidance weight",
    ours: "w",
    theirs: tex`w,\ 1 + w`,
    note: "The lab's w is guidance_scale in the diffusers library, where 1 samples the class exactly. Ho and Salimans use 0 for that.",
  },
];
