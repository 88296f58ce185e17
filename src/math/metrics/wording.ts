/**
 * The labels and explanations of the metrics that appear on the lab's first screen. They have their own file so that
 * the page can show them without loading the code that computes the metrics.
 */

export const SPREAD = {
  label: "Spread",
  meaning: "The cloud's root-mean-square distance from its own mean.",
  tex: String.raw`\sqrt{\operatorname{tr} \operatorname{Cov} X_t}`,
};

export const COMMITMENT = {
  label: "Commitment",
  meaning:
    "How much a particle's position reveals about its ending: 0 means nothing at all, and 1 means that the ending is certain.",
  tex: String.raw`1 - \frac{\mathbb E\, H\big(\rho(X_t)\big)}{H(\pi)}`,
};

export const STEPS = {
  label: "Steps",
  meaning:
    "The number of time steps in the simulation. They are divided among the intervals in proportion to their length, and every interval gets at least one.",
};

export const PARTICLES = {
  label: "Particles",
  meaning:
    "The number of simulated particles. Four times as many particles halve the sampling noise. Changing the number does not change any particle's path.",
};

/**
 * The particles on which metrics of samples are measured. Their seed and count are fixed, whatever the problem's own
 * settings.
 */
export const FIXED_PARTICLES = { seed: 0, count: 4096 };
