export const OPTIMIZERS = ["lbfgs", "adam", "descent"] as const;
export const PARAMETERS = ["paper", "free"] as const;

export interface LearningSettings {
  readonly optimizer: (typeof OPTIMIZERS)[number];
  /** `paper`: an offset and a stiffness across the corridor per interval. `free`: every guide point and all of β. */
  readonly parameters: (typeof PARAMETERS)[number];
  readonly learnSigma: boolean;
  readonly learnKappa: boolean;
  /** Steps of Adam or plain descent. L-BFGS runs to convergence. */
  readonly iterations: number;
  /** The step size of Adam or plain descent. */
  readonly rate: number;
  readonly corridorWeight: number;
  /** Of the guides' roughness, and of their straying past `offsetLimit`. */
  readonly guideWeight: number;
  /** Of the roughness of β, σ and κ, and of their distance from where they began. */
  readonly stiffnessWeight: number;
  readonly offsetLimit: number;
  /** With the paper's parameters: β along the corridor, which is not learned. */
  readonly alongStiffness: number;
  /** With the paper's parameters: the least β across the corridor. */
  readonly minStiffness: number;
  readonly maxStiffness: number;
  /** With free parameters: how far a guide point may move in each coordinate. */
  readonly guideReach: number;
  /** Of each entry of σ, in magnitude. */
  readonly maxDrift: number;
  readonly minNoise: number;
  readonly maxNoise: number;
}

/** The paper's values, where it has them. */
export const DEFAULT_LEARNING: LearningSettings = {
  optimizer: "lbfgs",
  parameters: "paper",
  learnSigma: false,
  learnKappa: false,
  iterations: 300,
  rate: 0.03,
  corridorWeight: 10,
  guideWeight: 0.1,
  stiffnessWeight: 0.05,
  offsetLimit: 0.55,
  alongStiffness: 0.2,
  minStiffness: 2,
  maxStiffness: 60,
  guideReach: 3,
  maxDrift: 3,
  minNoise: 0.1,
  maxNoise: 4,
};
