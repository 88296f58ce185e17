/**
 * The exact sampler. Each particle draws its end y once, and every step then draws from the bridge conditional between
 * where it is and y. With ξ a standard normal vector and L Lᵀ = W:
 *
 *     X ← U X + G y + a + L ξ
 *
 * The paths have the law of the controlled process at any step size. A step costs a particle O(d²), whatever the
 * target. It is not in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { extendBackward, segmentAfter } from "../bridge/cascade.ts";
import { conditionOnEndpoints, type BridgeConditional } from "../bridge/conditional.ts";
import { segmentOver } from "../bridge/segment.ts";
import { intervalAt } from "../model.ts";
import { originOf } from "../particles/endpoints.ts";
import type { Integrator } from "../particles/integrator.ts";
import { TableRecord, type TableWriter } from "../particles/table-layout.ts";
import { stepLengthOf } from "../particles/time-grid.ts";

const EXACT_ROW = new TableRecord("exact", { U: "matrix", G: "matrix", L: "matrix", a: "vector" });

export function writeExactRow(table: TableWriter, bridge: Bridge, { U, G, a, W }: BridgeConditional): void {
  // X and y are stored relative to the origin, which adds (U + G − I) · origin to a.
  const shifted = U.plus(G).plusIdentity(-1).times(originOf(bridge)).plus(a);
  table.write(EXACT_ROW, { U, G, L: W.cholesky(), a: shifted });
}

export const exact: Integrator<"exact"> = {
  name: "exact",
  label: "exact sampler",
  weakOrder: Infinity,
  needsEnd: true,

  rowLength: (_, sizes) => EXACT_ROW.offsets(sizes).length,

  writeRows(table, bridge, times) {
    const { cascade } = bridge;
    const step = segmentOver(cascade.intervals[intervalAt(cascade.breaks, times[0])], stepLengthOf(times));
    const laterSteps = times.slice(2).map(() => step);
    for (const after of extendBackward(laterSteps, segmentAfter(cascade, times[times.length - 1]))) {
      writeExactRow(table, bridge, conditionOnEndpoints(step, after));
    }
  },

  createKernel(batch, { sizes }) {
    const { U, G, L, a } = EXACT_ROW.offsets(sizes);
    const next = batch.allocate();
    return (table, row, noise) => {
      batch.addProduct(next.fill(0), batch.x, table, row + U, 1);
      batch.addProduct(next, batch.end, table, row + G, 1);
      batch.addProduct(next, noise, table, row + L, 1);
      batch.shift(batch.x, next, table, row + a, 1);
    };
  },

  shader: { file: "exact.wgsl", records: [EXACT_ROW], usesDrift: false },

  checkStability: () => null,
};
