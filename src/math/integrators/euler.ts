/**
 * Euler–Maruyama, which follows the drift f. With ξ a standard normal vector:
 *
 *     X ← X + f(X) h + √(γ κ h) ξ
 *
 * Its weak error is O(h). In the paper's model at γ = 1, f = σ X + u with the control of the particle's own start. A row
 * is then one drift row, and a step costs a particle O(d²) per group of the target and O(d) per component. Otherwise f
 * is the summed field's, at O(d²) per pair.
 *
 * Paper: every simulation in section 6.
 */

import { evenSplits } from "../bridge/cascade.ts";
import { controlLawOf } from "../bridge/control-law.ts";
import type { Leg } from "../bridge/leg.ts";
import { DriftKernel } from "../particles/drift-kernel.ts";
import { DRIFT_HEAD, driftRowLength, writeDriftRow } from "../particles/drift-row.ts";
import { perStartLeg, type Integrator, type Scheme } from "../particles/integrator.ts";
import { PAIR_HEAD } from "../particles/pair-list.ts";
import { checkPerStartSteps } from "../particles/stability.ts";
import { sizesFor, type Sizes } from "../particles/table-layout.ts";
import { stepLengthOf } from "../particles/time-grid.ts";
import { overField, type FieldMethod } from "./over-field.ts";

export const euler: Integrator<"euler"> = {
  name: "euler",
  label: "Euler",
  weakOrder: 1,
  evaluations: 1,

  schemeFor(bridge, stochasticity) {
    const leg = perStartLeg(bridge, stochasticity);
    return leg ? perStart(leg, sizesFor(bridge.dimension)) : overField(bridge, stochasticity, EULER_OVER_FIELD);
  },
};

function perStart(leg: Leg, sizes: Sizes): Scheme {
  return {
    followsField: false,
    needsEnd: false,
    rowLength: driftRowLength(leg, sizes),

    writeRows(table, times) {
      for (const split of evenSplits(leg.cascade, times.slice(0, -1))) {
        writeDriftRow(table, leg, controlLawOf(leg, split), stepLengthOf(times));
      }
    },

    createKernel(batch, shape) {
      const kernel = new DriftKernel(batch, shape);
      const head = DRIFT_HEAD.offsets(sizes);
      return (table, row, noise) => {
        const h = table[row + head.h];
        const drift = kernel.evaluate(table, row, batch.x);
        batch.addCombination(batch.x, h, drift, Math.sqrt(h * table[row + head.kappa]), noise);
      };
    },

    shader: { file: "euler.wgsl", records: [], usesDrift: true },
    checkSteps: (steps) => checkPerStartSteps(leg, steps),
  };
}

const EULER_OVER_FIELD: FieldMethod = {
  weakOrder: euler.weakOrder,
  lists: 1,
  file: "euler-over-field.wgsl",

  createKernel(batch, pairs) {
    const [head, drift] = [PAIR_HEAD.offsets(batch.sizes), batch.allocate()];
    return (table, row, noise) => {
      pairs.average(table, row, batch.x, batch.count, drift);
      batch.addCombination(batch.x, table[row + head.h], drift, Math.sqrt(table[row + head.noise]), noise);
    };
  },

  carry: (covariance, { mean, b, A }, _, h, noise) => ({
    mean: mean.plus(b, h),
    covariance: A.scale(h).plusIdentity().sandwich(covariance).plusIdentity(noise),
  }),
};
