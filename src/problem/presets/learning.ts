/** Presets whose protocols are not learned yet, so that the user can press Learn and watch. */

import { scaledIdentityRows, type Vector } from "../../math/linalg/vector.ts";
import type { Component } from "../../math/model.ts";
import { withFields } from "../decode.ts";
import type { Problem } from "../problem.ts";
import { column, equalComponents, evenProtocol, problemOf, round } from "./build.ts";
import { DESCRIPTIONS } from "./descriptions.ts";
import { h1Problem } from "./h1.ts";

const NO_PENALTIES = { guideWeight: 0, stiffnessWeight: 0 };

export const lateBranching = (): Problem =>
  withFields(h1Problem({ dimension: 16, branches: 4, locals: 2, protocol: "B0" }), {
    name: "Late branching in 16 dimensions",
    description: DESCRIPTIONS.lateBranching,
    objective: { aims: [{ kind: "branching", time: 0.75, weight: 1000, block: "branch" }] },
    learning: { parameters: "blocks", effortWeight: 1, ...NO_PENALTIES },
  });

/** The one-dimensional example in Chertkov, arXiv:2605.00007. */
export function meanField(): Problem {
  const ends = (means: Vector, deviations: Vector): Component[] =>
    [0.6, 0.4].map((weight, k) => ({
      weight,
      mean: [means[k]],
      covariance: scaledIdentityRows(1, Number((deviations[k] ** 2).toFixed(2))),
    }));
  return problemOf({
    name: "Mean-field guidance",
    description: DESCRIPTIONS.meanField,
    protocol: evenProtocol(8, (time) => ({
      nu: [0],
      beta: [[Number((12 * 0.65 ** Math.floor(8 * time)).toFixed(14))]],
    })),
    source: { kind: "mixture", components: ends([1.6, 5.5], [0.5, 0.7]) },
    target: { components: ends([0.1, 1.5], [0.2, 0.3]) },
    learning: { parameters: "guides", effortWeight: 1, potentialWeight: 1, ...NO_PENALTIES, guideReach: 8 },
    // In one dimension the cloud is drawn as a thin strip, and its tails are visible only with many particles.
    simulation: { particles: 16_384, steps: 300 },
  });
}

/** The obstacle is at the origin, because a drift σx can only push the two streams apart around the origin. */
export function twoStreams(): Problem {
  const pair = (x: number): Component[] => equalComponents(column(x, [0.45, -0.45]), round(0.015));
  return problemOf({
    name: "Two streams and an obstacle",
    description: DESCRIPTIONS.twoStreams,
    protocol: evenProtocol(6, (time) => ({ nu: [Number((4 * time - 2).toFixed(3)), 0], beta: round(2), kappa: 0.08 })),
    source: { kind: "mixture", components: pair(-2) },
    target: { components: pair(2) },
    coupling: "matched",
    objective: { obstacles: [{ position: [0, 0], covariance: round(0.12), weight: 60 }] },
    learning: { parameters: "guides", learnSigma: true, effortWeight: 0.05, stiffnessWeight: 1 },
    simulation: { steps: 200 },
  });
}
