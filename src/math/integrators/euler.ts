/**
 * Euler–Maruyama, which follows the control. With ξ a standard normal vector:
 *
 *     X ← X + (σ X + u) h + √(κ h) ξ
 *
 * Its weak error is O(h). A step costs a particle O(d²) per group of the target and O(d) per component. Its row is one
 * drift row, at the time when the step begins.
 *
 * Paper: every simulation in section 6.
 */

import { evenSplits } from "../bridge/cascade.ts";
import { controlLawOf } from "../bridge/control-law.ts";
import { DriftKernel } from "../particles/drift-kernel.ts";
import { DRIFT_HEAD, driftRowLength, writeDriftRow } from "../particles/drift-row.ts";
import type { Integrator } from "../particles/integrator.ts";
import { checkExplicitSteps } from "../particles/stability.ts";
import { stepLengthOf } from "../particles/time-grid.ts";

export const euler: Integrator<"euler"> = {
  name: "euler",
  label: "Euler",
  weakOrder: 1,
  needsEnd: false,

  rowLength: driftRowLength,

  writeRows(table, bridge, times) {
    for (const split of evenSplits(bridge.cascade, times.slice(0, -1))) {
      writeDriftRow(table, bridge, controlLawOf(bridge, split), stepLengthOf(times));
    }
  },

  createKernel(batch, shape) {
    const kernel = new DriftKernel(batch, shape);
    const head = DRIFT_HEAD.offsets(shape.sizes);
    return (table, row, noise) => {
      const h = table[row + head.h];
      const drift = kernel.evaluate(table, row, batch.x);
      batch.addCombination(batch.x, h, drift, Math.sqrt(h * table[row + head.kappa]), noise);
    };
  },

  shader: { file: "euler.wgsl", records: [], usesDrift: true },

  checkStability: (bridge, steps) => checkExplicitSteps(bridge, steps, { label: euler.label, evaluatesAtEnd: false }),
};
