/**
 * The exact sampler. In the paper's model each particle draws its end y once, and every step then draws from the bridge
 * conditional between where it is and y. With ξ a standard normal vector and L Lᵀ = W:
 *
 *     X ← U X + G y + a + L ξ
 *
 * The paths have the law of the controlled process at any step size. A step costs a particle O(d²), whatever the
 * target. Any other problem takes the exact steps of `over-field.ts`, which have every marginal right. Neither is in the
 * paper.
 */

import { extendBackward, segmentAfter } from "../bridge/cascade.ts";
import { conditionOnEndpoints, type BridgeConditional } from "../bridge/conditional.ts";
import type { Leg } from "../bridge/leg.ts";
import { segmentOver } from "../bridge/segment.ts";
import { intervalAt } from "../model.ts";
import { originOf } from "../particles/endpoints.ts";
import type { Integrator, Scheme } from "../particles/integrator.ts";
import { checkPerStartSteps } from "../particles/stability.ts";
import { sizesFor, TableRecord, type Sizes, type TableWriter } from "../particles/table-layout.ts";
import { stepLengthOf } from "../particles/time-grid.ts";
import { overField } from "./over-field.ts";

const EXACT_ROW = new TableRecord("exact", { U: "matrix", G: "matrix", L: "matrix", a: "vector" });

export function writeExactRow(table: TableWriter, leg: Leg, { U, G, a, W }: BridgeConditional): void {
  // X and y are stored relative to the origin, which adds (U + G − I) · origin to a.
  const shifted = U.plus(G).plusIdentity(-1).times(originOf(leg)).plus(a);
  table.write(EXACT_ROW, { U, G, L: W.cholesky(), a: shifted });
}

export const exact: Integrator<"exact"> = {
  name: "exact",
  label: "exact sampler",
  weakOrder: Infinity,
  evaluations: 1,

  schemeFor(bridge, stochasticity) {
    if (stochasticity !== 1) throw new RangeError("The exact sampler works only at a stochasticity of 1.");
    return bridge.paperLeg ? towardOwnEnd(bridge.paperLeg, sizesFor(bridge.dimension)) : overField(bridge, 1);
  },
};

export function towardOwnEnd(leg: Leg, sizes: Sizes): Scheme {
  const { cascade } = leg;
  const { U, G, L, a, length } = EXACT_ROW.offsets(sizes);
  return {
    followsField: false,
    needsEnd: true,
    rowLength: length,

    writeRows(table, times) {
      const step = segmentOver(cascade.intervals[intervalAt(cascade.breaks, times[0])], stepLengthOf(times));
      const laterSteps = times.slice(2).map(() => step);
      for (const after of extendBackward(laterSteps, segmentAfter(cascade, times[times.length - 1]))) {
        writeExactRow(table, leg, conditionOnEndpoints(step, after));
      }
    },

    createKernel(batch) {
      const next = batch.allocate();
      return (table, row, noise) => {
        batch.addProduct(next.fill(0), batch.x, table, row + U, 1);
        batch.addProduct(next, batch.end, table, row + G, 1);
        batch.addProduct(next, noise, table, row + L, 1);
        batch.shift(batch.x, next, table, row + a, 1);
      };
    },

    shader: { file: "exact.wgsl", records: [EXACT_ROW.layoutFor(sizes)], usesDrift: false },
    // Its long steps have no error either, but they keep to a path only as well as Euler's do. Only a drag needs to know.
    checkSteps: (steps) => ({
      fault: null,
      get mergeable() {
        return checkPerStartSteps(leg, steps).mergeable;
      },
    }),
  };
}
