/** The wording of the metrics that the lab's first screen names. It stands apart, so that the page need not load their code. */

export const SPREAD = {
  label: "Spread",
  meaning: "The cloud's root-mean-square distance from its own mean.",
  tex: String.raw`\sqrt{\operatorname{tr} \operatorname{Cov} X_t}`,
};

export const COMMITMENT = {
  label: "Commitment",
  meaning: "How much a particle's position tells about its ending: 0 is nothing, and 1 is everything.",
  tex: String.raw`1 - \frac{\mathbb E\, H\big(\rho(X_t)\big)}{H(\pi)}`,
};

export const STEPS = {
  label: "Steps",
  meaning: "Shared among the intervals in proportion to their length, at least one each.",
};

export const PARTICLES = {
  label: "Particles",
  meaning: "Four times as many halve the sampling noise. Each keeps its own path.",
};

/** The particles on which samples are measured. They are the same for every problem, whatever its own seed and count. */
export const FIXED_PARTICLES = { seed: 0, count: 4096 };
