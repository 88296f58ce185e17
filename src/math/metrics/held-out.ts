/**
 * Measures how well a target made of training points would predict a new point, by leaving out each point in turn:
 *
 *     held-out fit = Σ_k π_k log ( Σ_{j ≠ k} π_j N(m_k; m_j, Σ_j) / (1 − π_k) )
 *
 * It costs O(M² d²). It is not in the paper.
 */

import { lastLeg } from "../bridge/bridge.ts";
import { posteriorOf } from "../bridge/density.ts";
import { componentsOf } from "../bridge/mixture.ts";
import { sum } from "../linalg/vector.ts";
import type { Metric } from "./metric.ts";

export const heldOutFit: Metric<"heldOutFit"> = {
  name: "heldOutFit",
  label: "Held-out fit",
  meaning:
    "How well the other endings predict an ending that is left out. Each ending is left out in turn, and the log-density of the remaining endings is taken at its centre. The fit is the weighted average of these values. Higher is better.",
  tex: String.raw`\sum_k \pi_k \log \sum_{k' \ne k} \frac{\pi_{k'}}{1 - \pi_k}\, \mathcal N(m_k;\, m_{k'}, \Sigma_{k'})`,
  decimals: 2,
  needs: "two endings or more",
  measure({ bridge }) {
    const { target, arrival } = lastLeg(bridge);
    const terms = componentsOf(target).flatMap(({ weight, mean }, k) => {
      if (weight === 0) return [];
      const others = arrival.map((group) => ({
        ...group,
        weights: group.weights.map((own, n) => ((group.endings ?? group.members)[n] === k ? 0 : own / (1 - weight))),
      }));
      return weight * posteriorOf(others)(mean).logDensity;
    });
    return terms.length > 1 ? sum(terms) : null;
  },
};
