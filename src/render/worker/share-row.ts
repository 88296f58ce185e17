/**
 * What gives each particle its responsibilities and its look-up at the time of a frame. It is a drift row if particles
 * follow the control of their own start, and otherwise a pair list.
 */

import { legAt, splitAt } from "../../math/bridge/cascade.ts";
import { controlLawOf } from "../../math/bridge/control-law.ts";
import { lookUpOf } from "../../math/bridge/feedback.ts";
import { fieldGroupsOf } from "../../math/bridge/field.ts";
import type { Leg } from "../../math/bridge/leg.ts";
import { pairCount } from "../../math/bridge/pairs.ts";
import type { Matrix } from "../../math/linalg/matrix.ts";
import type { Vector } from "../../math/linalg/vector.ts";
import { BATCH, type ParticleBatch } from "../../math/particles/batch.ts";
import { DriftKernel } from "../../math/particles/drift-kernel.ts";
import { driftRowLength, writeDriftRow } from "../../math/particles/drift-row.ts";
import { originOf } from "../../math/particles/endpoints.ts";
import type { TableShape } from "../../math/particles/integrator.ts";
import { PairKernel } from "../../math/particles/pair-kernel.ts";
import { listOrderOf, pairListLength, writePairList } from "../../math/particles/pair-list.ts";
import type { StepTable } from "../../math/particles/step-table.ts";
import { TableWriter } from "../../math/particles/table-layout.ts";

export interface ShareRow {
  readonly data: Float64Array<ArrayBuffer>;
  /** Per component of the row, its ending, and its look-up as `offset` + `gain` · the residual. */
  readonly components: readonly { readonly ending: number; readonly offset: Vector; readonly gain: Matrix }[];
}

export const shareRowLength = (leg: Leg, { followsField, sizes }: TableShape): number =>
  followsField ? pairListLength(pairCount(leg.carrying), sizes) : driftRowLength(leg, sizes);

export function shareRowOf({ bridge, shape }: StepTable, time: number): ShareRow {
  const leg = legAt(bridge, time);
  const split = splitAt(leg.cascade, time);
  const table = new TableWriter(shape.sizes, shareRowLength(leg, shape));
  if (shape.followsField) {
    // Here the residual is the position itself, relative to the origin.
    const [groups, origin] = [fieldGroupsOf(leg, split, leg.carrying), originOf(bridge.legs[0])];
    writePairList(table, { groups, maps: groups.map(({ lookUp }) => lookUp), origin });
    const components = listOrderOf(groups).map(({ group, column, ending }) => {
      const [{ atMeans, gain }, { means }] = [groups[group].lookUp, groups[group]];
      return {
        ending,
        gain,
        offset: atMeans
          .column(column)
          .plus(gain.times(origin.minus(means.column(column))))
          .toList(),
      };
    });
    return { data: table.finish(), components };
  }
  const law = controlLawOf(leg, split);
  writeDriftRow(table, leg, law, 0);
  const components = law.groups.flatMap((group) => {
    const { perState, offsets } = lookUpOf(leg, group.target, group, split.after);
    const atCentre = offsets.outerSum(perState.times(law.centre));
    return group.target.members.map((ending, column) => ({
      ending,
      gain: perState,
      offset: atCentre.columnAt(column),
    }));
  });
  return { data: table.finish(), components };
}

/** Reads a share row on the CPU. */
export interface ShareReader {
  /** A batch vector. */
  readonly residual: Float64Array;
  /** Calls `add` for the components that count for particle i, with those of each ending together. */
  forShares(i: number, add: (component: number, share: number) => void): void;
}

export function readShares(row: Float64Array, batch: ParticleBatch, shape: TableShape): ShareReader {
  if (shape.followsField) {
    const pairs = new PairKernel(shape.sizes);
    return {
      residual: batch.x,
      forShares(i, add) {
        for (let n = 0, used = pairs.weigh(row, 0, batch.x, i); n < used; n++) add(pairs.near[n], pairs.shares[n]);
      },
    };
  }
  const kernel = kernels.get(batch) ?? new DriftKernel(batch, shape);
  kernels.set(batch, kernel);
  kernel.evaluate(row, 0, batch.x);
  return {
    residual: kernel.residual,
    forShares(i, add) {
      for (let k = 0; k < shape.endingCount; k++) add(k, kernel.responsibilities[k * BATCH + i]);
    },
  };
}

/** Allocating a kernel costs as much as using it. */
const kernels = new WeakMap<ParticleBatch, DriftKernel>();
