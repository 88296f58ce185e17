/**
 * A drift row is the part of the step table from which a kernel computes the total drift σ X + u and the
 * responsibilities at one time. It is used when each particle follows the control conditioned on its own start.
 *
 * The row holds the control law of `bridge/control-law.ts`, with the drift matrix σ folded in. σ is the same for every
 * component, so it cancels in the softmax and needs no separate matrix product. With A = κ Λ − σ,
 * v_k = κ p_k + σ · centre and B = σ U + κ V:
 *
 *     r = x − centre − U z̃
 *     ρ_k = softmax_k(ℓ_k + rᵀ (v_k − ½ A r) / κ)        σ X + u = Σ_k ρ_k (v_k − A r) + B z̃
 *
 * These formulas need a scalar κ. With matrix noise, the row is written with σ = 0 and κ = 1, so it gives the costate
 * and not the drift.
 *
 * The records of a row are stored in the following order. `drift-kernel.ts` and `drift-row.wgsl` read them.
 *
 *     DRIFT_HEAD
 *     DRIFT_START                     only if the start is random; otherwise z̃ = 0
 *     per component, group by group:
 *       DRIFT_COMPONENT
 *       DRIFT_GROUP                   only after the first component of a group
 */

import type { Leg } from "../bridge/leg.ts";
import { feedForwardPerStart, type ControlLaw } from "../bridge/control-law.ts";
import { hasMatrixNoise } from "../bridge/noise.ts";
import { Matrix } from "../linalg/matrix.ts";
import { LOG_ZERO, TableRecord, type Sizes, type TableWriter } from "../stepping/table-layout.ts";

/** `count` is the number of components. */
export const DRIFT_HEAD = new TableRecord("head", { count: "scalar", inverseKappa: "scalar", centre: "vector" });
export const DRIFT_START = new TableRecord("start", { U: "matrix", B: "matrix" });
/**
 * The record of one target component. `opensGroup` is 1 if the component is the first of its group, in which case a
 * DRIFT_GROUP record follows, and otherwise 0. `logWeight` is ℓ in the header's formula.
 */
export const DRIFT_COMPONENT = new TableRecord("component", { logWeight: "scalar", opensGroup: "scalar", v: "vector" });
export const DRIFT_GROUP = new TableRecord("group", { A: "matrix" });

export const DRIFT_RECORDS = [DRIFT_HEAD, DRIFT_START, DRIFT_COMPONENT, DRIFT_GROUP];

export function driftRowLength({ hasRandomStart, target, targetCount }: Leg, sizes: Sizes): number {
  const [head, start, component, group] = DRIFT_RECORDS.map((record) => record.offsets(sizes).length);
  return head + (hasRandomStart ? start : 0) + targetCount * component + target.length * group;
}

export function writeDriftRow(table: TableWriter, leg: Leg, law: ControlLaw, origin: Matrix): void {
  const { interval } = law.split;
  const ofCostate = hasMatrixNoise(leg.cascade);
  const sigma = ofCostate ? Matrix.zeros(origin.rows) : interval.sigma;
  const kappa = ofCostate ? 1 : interval.kappa.value;
  table.write(DRIFT_HEAD, { count: leg.targetCount, inverseKappa: 1 / kappa, centre: law.centre.minus(origin) });
  if (leg.hasRandomStart) {
    const { U } = law.conditional;
    table.write(DRIFT_START, { U, B: sigma.times(U).plus(feedForwardPerStart(leg, law), kappa) });
  }
  const driftAtCentre = sigma.times(law.centre);
  for (const { Lambda, feedForward, logWeights } of law.groups) {
    for (let k = 0; k < logWeights.length; k++) {
      const v = driftAtCentre.plus(feedForward.column(k), kappa);
      table.write(DRIFT_COMPONENT, { logWeight: Math.max(logWeights[k], LOG_ZERO), opensGroup: k === 0 ? 1 : 0, v });
      if (k === 0) table.write(DRIFT_GROUP, { A: Lambda.scale(kappa).minus(sigma) });
    }
  }
}
