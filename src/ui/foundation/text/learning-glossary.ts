/** The ⓘ hints of the Learn tab. They have their own module to keep them out of the initial download. */

import type { Aim } from "../../../math/objective.ts";
import type { Entry } from "./glossary.ts";

const tex = String.raw;

export const LEARNING = {
  learning: {
    label: "Learn a protocol",
    meaning:
      "Learning adjusts the protocol to make the loss as small as possible. It uses the exact gradient of the loss, which is computed from formulas and not from simulated particles.",
  },
  keepLearning: {
    label: "Keep learning",
    meaning:
      "Learning runs again after each edit, starting from the current protocol, so the route adapts while you drag. One undo takes back both the edit and the learning that followed it.",
  },
  meanField: {
    label: "Mean field",
    meaning:
      "Moves each guide point to the mean position of the cloud during its interval. This choice of guide points gives the smallest sum of control effort and potential cost.",
    tex: tex`\nu_j = \operatorname*{mean}_{t \in \text{interval } j} \mathbb E\, X_t`,
  },
  shares: {
    label: "Terms of the loss, weighted",
    meaning:
      "What each term adds to the loss after it is multiplied by its weight, and its share of the total. The effort term assumes that each particle knows its ending in advance, so it is a little higher than the control effort in the Metrics tab. The penalties discourage a protocol that changes abruptly between intervals.",
  },
  totalLoss: {
    label: "Total loss",
    meaning:
      "The quantity that learning minimises. It adds up each term times its weight, and penalties for a protocol that changes abruptly between intervals.",
  },
  aims: {
    label: "Aims",
    meaning:
      "An aim is something that you want the cloud to do at a given time, such as pass through a point. It exerts no force: Learn looks for a protocol that meets it.",
  },
  block: {
    label: "Block",
    meaning: "The group of coordinates that this aim applies to. Their variances are added up.",
  },
  offset: {
    label: "Offset ζ",
    meaning:
      "How far each guide point lies to the left of the corridor's midline. In the formula, b is the point on the midline for that interval.",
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
      "The method that minimises the loss. L-BFGS usually converges in a few dozen steps. Adam and plain gradient descent use the settings of Chertkov's paper, and are here for comparison.",
  },
  parameters: {
    label: "What is free",
    meaning:
      "The parts of the protocol that learning may change. “Offsets, stiffness across” is the choice of Chertkov's paper: it discards your guide points and stiffness, and starts on the corridor's midline. The other choices start from your protocol.",
  },
  lossWeights: {
    label: "Weights",
    meaning:
      "How much each term counts in the total loss. Obstacles, aims and costs have their own weights, which you set where you edit them.",
  },
  bounds: {
    label: "Bounds",
    meaning:
      "Learning keeps the protocol within these limits. The limit on the offset is the exception: a guide point may lie further from the corridor's midline, but that adds a penalty to the loss.",
  },
} as const satisfies Record<string, Entry>;

/** The label and explanation of each kind of aim. `hint` tells the user what to drag to change the aim. */
export const AIM_WORDING: Record<Aim["kind"], Entry & { readonly hint: string }> = {
  pass: {
    label: "Pass a point",
    meaning:
      "The cloud should pass through a given point at this time. The loss is the particles' mean squared distance from the point, so this aim also narrows the cloud.",
    tex: tex`\mathbb E\, \|X_t - \text{point}\|^2`,
    hint: "Drag the point on the stage to move it, or drag its mark on the timeline to change the time.",
  },
  variance: {
    label: "Variance",
    meaning: "At this time, the cloud's variance V, added up over its coordinates, should have the given value.",
    tex: tex`\log^2 \big(V(t) / \text{value}\big)`,
    hint: "Drag the ring on the chart to change the time and the variance.",
  },
  branching: {
    label: "Branching time",
    meaning:
      "The cloud should branch at this time. It branches when its variance first reaches half of its final value.",
    hint: "The cloud branches where the curve crosses the dotted line at half of the final variance. To change the aim's time, drag the ring or its mark on the timeline.",
  },
  commitment: {
    label: "Commitment time",
    meaning:
      "At this time the commitment should have the given value, by default 0.5. Commitment is how much a particle's position tells about its ending, from 0 (nothing) to 1 (everything).",
    tex: tex`\big(\text{commitment}(t) - \text{value}\big)^2`,
    hint: "Drag the aim's mark on the timeline to change its time.",
  },
};
