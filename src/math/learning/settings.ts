/** The settings of learning, which a problem file may give in its `learning` field. */

import type { EveryField } from "../model.ts";

export const OPTIMIZERS = ["lbfgs", "adam", "descent"] as const;
export const PARAMETERS = ["paper", "free", "guides", "blocks"] as const;

export interface LearningSettings {
  readonly optimizer: (typeof OPTIMIZERS)[number];
  /**
   * What is learned. `paper`: for each interval, an offset and a stiffness across the corridor. `guides`: every guide
   * point. `blocks`: the guide points, and one stiffness per block and interval. `free`: the guide points, and all of
   * β.
   */
  readonly parameters: (typeof PARAMETERS)[number];
  /** Whether the drift σ is learned too. */
  readonly learnSigma: boolean;
  /** Whether the noise κ is learned too. */
  readonly learnKappa: boolean;
  /** Steps of Adam or plain descent. L-BFGS runs to convergence. */
  readonly iterations: number;
  /** The step size of Adam or plain descent. */
  readonly rate: number;
  /** The weight of the corridor loss. */
  readonly corridorWeight: number;
  /** The weight of the effort, measured as if each particle knew its pair of start and ending. */
  readonly effortWeight: number;
  /** The weight of the potential cost. */
  readonly potentialWeight: number;
  /** The weight of L_ν, the penalty on guide points that zigzag and on offsets beyond `offsetLimit`. */
  readonly guideWeight: number;
  /**
   * The weight of L_β, which penalises β, σ and κ for changing between intervals and for leaving their starting values.
   */
  readonly stiffnessWeight: number;
  /** How far a guide point may lie from the corridor's midline before it is penalised. */
  readonly offsetLimit: number;
  /** With the paper's parameters: β along the corridor, which is not learned. */
  readonly alongStiffness: number;
  /** With the paper's parameters: the least β across the corridor. */
  readonly minStiffness: number;
  /** The upper bound on β in every direction in which β is learned. */
  readonly maxStiffness: number;
  /** With any but the paper's parameters: how far a guide point may move in each coordinate. */
  readonly guideReach: number;
  /** The greatest magnitude of an entry of σ, if it is learned. */
  readonly maxDrift: number;
  /** The bounds of κ, if it is learned. */
  readonly minNoise: number;
  readonly maxNoise: number;
}

/** The defaults. Where the paper gives a value for a setting, that value is used. */
export const DEFAULT_LEARNING: EveryField<LearningSettings> = {
  optimizer: "lbfgs",
  parameters: "paper",
  learnSigma: false,
  learnKappa: false,
  iterations: 300,
  rate: 0.03,
  corridorWeight: 10,
  effortWeight: 0,
  potentialWeight: 0,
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
