/** The glossary of learning. It stands apart so that the first picture need not load it. */

import type { Aim } from "../../../math/objective.ts";
import type { Entry } from "./glossary.ts";

const tex = String.raw;

export const LEARNING = {
  learning: {
    label: "Learn a protocol",
    meaning: "Follows the exact gradient of the loss through the cascade. No particle is simulated.",
  },
  keepLearning: {
    label: "Keep learning",
    meaning:
      "Learns again after each edit, from the present protocol, so that the route follows while you drag. One undo takes back an edit and its learning.",
  },
  meanField: {
    label: "Mean field",
    meaning:
      "Puts each guide at the cloud's own mean, averaged over its interval. No other guides give less effort plus potential cost.",
    tex: tex`\nu_j = \operatorname*{mean}_{t \in \text{interval } j} \mathbb E\, X_t`,
  },
  shares: {
    label: "Terms of the loss, weighted",
    meaning:
      "What each term adds to the loss, with its weight, and its share of the total. The effort is that of particles which know their ending, so it is a little above the control effort. The penalties are for a rough protocol.",
  },
  totalLoss: {
    label: "Total loss",
    meaning: "What is minimised: each term times its weight, plus penalties for a rough protocol.",
  },
  aims: {
    label: "Aims",
    meaning:
      "Things that you want of the cloud at one time. An aim exerts no force: Learn finds a protocol that meets it.",
  },
  block: {
    label: "Block",
    meaning: "The coordinates whose variances are added up.",
  },
  offset: {
    label: "Offset ζ",
    meaning: "How far each guide point lies to the left of the point b on the corridor's midline.",
    tex: tex`\nu_j = b_j + \zeta_j\, \hat n_j`,
  },
  transverse: {
    label: "Stiffness across",
    meaning: "Each interval's stiffness at right angles to the corridor.",
    tex: tex`\hat n_j^{\mathsf T} \beta_j\, \hat n_j`,
  },
  optimizer: {
    label: "Optimiser",
    meaning:
      "L-BFGS finds the minimum in a few dozen steps. Adam and plain descent, with the paper's settings, show why the choice matters.",
  },
  parameters: {
    label: "What is free",
    meaning:
      "The paper's offsets and stiffness begin from their own start on the corridor. The other choices begin from your protocol.",
  },
  lossWeights: {
    label: "Weights",
    meaning: "How much each term counts in the total loss. Every obstacle, aim and cost has a weight of its own.",
  },
  bounds: {
    label: "Bounds",
    meaning:
      "Learning cannot leave these ranges, because its parameters are mapped into them. The offset alone is a soft limit.",
  },
} as const satisfies Record<string, Entry>;

/** `hint` says what to drag. */
export const AIM_WORDING: Record<Aim["kind"], Entry & { readonly hint: string }> = {
  pass: {
    label: "Pass a point",
    meaning:
      "The cloud goes through a point at this time. The term is its mean squared distance, so it also narrows the cloud.",
    tex: tex`\mathbb E\, \|X_t - \text{point}\|^2`,
    hint: "Drag the point on the stage, and its time on the timeline.",
  },
  variance: {
    label: "Variance",
    meaning: "The cloud has this variance V at this time, added up over its coordinates.",
    tex: tex`\log^2 \big(V(t) / \text{value}\big)`,
    hint: "Drag the ring on its chart.",
  },
  branching: {
    label: "Branching time",
    meaning: "The cloud's variance first reaches half of its final value at this time, and stays below that before.",
    hint: "It branches where the curve crosses the dotted half. Drag the ring, or its mark on the timeline.",
  },
  commitment: {
    label: "Commitment time",
    meaning: "At this time a particle's position tells this much about its ending, by default one half.",
    tex: tex`\big(\text{commitment}(t) - \text{value}\big)^2`,
    hint: "Drag its mark on the timeline.",
  },
};
