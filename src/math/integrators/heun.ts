/**
 * Heun's method: Euler's step, and then the mean of the drifts at both of its ends, on the same standard normal ξ.
 *
 *     X̃ = X + f(t, X) h + √(γ κ h) ξ        X ← X̃ + ½ h (f(t + h, X̃) − f(t, X))
 *
 * At a break or a waypoint, f(t + h) is the limit from the left. Its weak error is O(h²), and a step costs twice Euler's.
 * It always follows the summed field. It is not in the paper.
 */

import type { Integrator } from "../particles/integrator.ts";
import { PAIR_HEAD } from "../particles/pair-list.ts";
import { overField, type FieldMethod } from "./over-field.ts";

export const heun: Integrator<"heun"> = {
  name: "heun",
  label: "Heun",
  weakOrder: 2,
  evaluations: 2,
  schemeFor: (bridge, stochasticity) => overField(bridge, stochasticity, HEUN),
};

const HEUN: FieldMethod = {
  weakOrder: heun.weakOrder,
  lists: 2,
  file: "heun.wgsl",

  createKernel(batch, pairs) {
    const [head, first, second] = [PAIR_HEAD.offsets(batch.sizes), batch.allocate(), batch.allocate()];
    return (table, row, noise) => {
      const h = table[row + head.h];
      pairs.average(table, row, batch.x, batch.count, first);
      batch.addCombination(batch.x, h, first, Math.sqrt(table[row + head.noise]), noise);
      pairs.average(table, pairs.endOf(table, row), batch.x, batch.count, second);
      batch.addCombination(batch.x, h / 2, second, -h / 2, first);
    };
  },

  carry(covariance, start, end, h, noise) {
    const trial = start.mean.plus(start.b, h);
    const correction = end.b.plus(end.A.times(trial.minus(end.mean))).minus(start.b);
    // How the result depends on X̃, and so on the noise.
    const viaTrial = end.A.scale(h / 2).plusIdentity();
    const gain = viaTrial.times(start.A.scale(h).plusIdentity()).plus(start.A, -h / 2);
    return {
      mean: trial.plus(correction, h / 2),
      covariance: gain.sandwich(covariance).plus(viaTrial.times(viaTrial.T), noise),
    };
  },
};
