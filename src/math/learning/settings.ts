/** The settings of learning, which a problem file may give in its `learning` field. */

import type { EveryField } from "../model.ts";

export const OPTIMIZERS = ["lbfgs", "adam", "descent"] as const;
export const PARAMETERS = ["paper", "free", "guides", "blocks"] as const;

export interface LearningSettings {
  readonly optimizer: (typeof OPTIMIZERS)[number];
  /**
   * `paper`: an offset and a stiffness across the corridor per interval. `guides`: every guide point. `blocks`: those,
   * and one stiffness per block and interval. `free`: those, and all of β.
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
  /** The weight of the pairs' own effort. */
  readonly effortWeight: number;
  /** The weight of the potential cost. */
  readonly potentialWeight: number;
  /** The weight of L_ν, the penalty on rough guides and on offsets past `offsetLimit`. */
  readonly guideWeight: number;
  /** The weight of L_β, the penalty on rough β, σ and κ and on their distance from where they began. */
  readonly stiffnessWeight: number;
  /** How far a guide may lie from the corridor's midline before it is penalised. */
  readonly offsetLimit: number;
  /** With the paper's parameters: β along the corridor, which is not learned. */
  readonly alongStiffness: number;
  /** With the paper's parameters: the least β across the corridor. */
  readonly minStiffness: number;
  /** The greatest β in any direction that is learned. */
  readonly maxStiffness: number;
  /** With any but the paper's parameters: how far a guide point may move in each coordinate. */
  readonly guideReach: number;
  /** The greatest magnitude of an entry of σ, if it is learned. */
  readonly maxDrift: number;
  /** The bounds of κ, if it is learned. */
  readonly minNoise: number;
  readonly maxNoise: number;
}

/** The paper's values, where it has them. */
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
