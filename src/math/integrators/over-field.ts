/**
 * What the integrators share when particles follow the summed field, and so need no state but their position:
 *
 *     dX = (v + ½ γ κ · score) dt + √(γ κ) dW        for the velocity v and the stochasticity γ
 *
 * An exact step draws a pair by its responsibilities. With U, G, a and W conditioned on now and the leg's end, and that
 * pair's look-up ŷ and its covariance C, it then draws from N(U x + G ŷ(x) + a, W + G C Gᵀ).
 *
 * An ODE cannot leave a point, and with little noise Euler's particles hardly do. So from a point source, the first
 * steps of every integrator are exact ones. None of this is in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { evenSplits, legAt, type TimeSplit } from "../bridge/cascade.ts";
import { conditionOnEndpoints } from "../bridge/conditional.ts";
import { driftOf, fieldGroupsOf, type FieldGroup } from "../bridge/field.ts";
import { heaviestPairs, NEGLIGIBLE_WEIGHT, pairCount } from "../bridge/pairs.ts";
import type { Leg } from "../bridge/leg.ts";
import { segmentOver } from "../bridge/segment.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import { largest, range } from "../linalg/vector.ts";
import { EXACT_START_SHARE } from "../model.ts";
import type { ParticleBatch } from "../particles/batch.ts";
import { originOf } from "../particles/endpoints.ts";
import { checkFieldSteps, FEWEST_DRIFTS, type ExplicitMethod } from "../particles/field-stability.ts";
import type { Scheme, StepKernel } from "../particles/integrator.ts";
import { PairKernel } from "../particles/pair-kernel.ts";
import { PAIR_HEAD, PAIR_NOISE, pairListLength, writePairList, type PairList } from "../particles/pair-list.ts";
import { sizesFor } from "../particles/table-layout.ts";
import { stepLengthOf } from "../particles/time-grid.ts";

export interface FieldMethod extends ExplicitMethod {
  /** A step's row is this many pair lists of the drift: at its start, and then at its end. */
  readonly lists: 1 | 2;
  createKernel(batch: ParticleBatch, pairs: PairKernel): StepKernel;
  /** In `src/wgsl/integrators`. */
  readonly file: string;
}

/** A draft leaves out pairs of this much weight in all, which is a few particles. */
const DRAFT_SPARE = 2e-3;

/** Without a method, every step is exact. */
export function overField(bridge: Bridge, stochasticity: number, method?: FieldMethod): Scheme {
  const sizes = sizesFor(bridge.dimension);
  const origin = originOf(bridge.legs[0]);
  const pairsOf = memoised(({ carrying }: Leg) => heaviestPairs(carrying, NEGLIGIBLE_WEIGHT));
  const exactUntil = !method ? Infinity : bridge.legs[0].hasRandomStart ? 0 : EXACT_START_SHARE * bridge.horizon;
  const count = largest(bridge.legs.map((leg) => pairCount(pairsOf(leg))));
  const rowLength = Math.max(
    (method?.lists ?? 1) * pairListLength(count, sizes),
    exactUntil > 0 ? pairListLength(count, sizes) + count * PAIR_NOISE.offsets(sizes).length : 0,
  );

  return {
    followsField: true,
    needsEnd: false,
    rowLength,

    writeRows(table, times, draft) {
      const leg = legAt(bridge, times[0]);
      const pairs = draft ? heaviestPairs(pairsOf(leg), DRAFT_SPARE) : pairsOf(leg);
      const [h, splits] = [stepLengthOf(times), evenSplits(leg.cascade, times)];
      const noise = stochasticity * splits[0].interval.kappa.value;
      const groupsAt = memoised((n: number) => fieldGroupsOf(leg, splits[n], pairs));
      const driftAt = memoised((n: number): PairList => {
        const groups = groupsAt(n);
        return { groups, maps: groups.map((group) => driftOf(group, noise)), origin, step: { h, noise: h * noise } };
      });
      for (let n = 0; n < times.length - 1; n++) {
        const lists =
          method && times[n] >= exactUntil
            ? range(method.lists).map((later) => driftAt(n + later))
            : [exactList(groupsAt(n), splits[n + 1], h, origin)];
        table.padded(rowLength, () => lists.forEach((list) => writePairList(table, list)));
      }
    },

    createKernel(batch) {
      const pairs = new PairKernel(sizes);
      const [takeStep, { isExact }] = [method?.createKernel(batch, pairs), PAIR_HEAD.offsets(sizes)];
      return (table, row, noise, step) =>
        takeStep && table[row + isExact] === 0
          ? takeStep(table, row, noise, step)
          : pairs.jump(table, row, batch, noise, step);
    },

    shader: { file: method?.file ?? "exact-over-field.wgsl", records: [], usesDrift: false },

    checkSteps: (steps) =>
      method
        ? checkFieldSteps(bridge, stochasticity, exactUntil, method, steps)
        : { fault: null, mergeable: steps / FEWEST_DRIFTS },
  };
}

function exactList(groups: readonly FieldGroup[], end: TimeSplit, h: number, origin: Matrix): PairList {
  const { U, G, a, W } = conditionOnEndpoints(segmentOver(end.interval, h), end.after);
  const shift = a.minus(origin);
  return {
    groups,
    origin,
    maps: groups.map(({ means, lookUp }) => ({
      atMeans: U.times(means).plus(G.times(lookUp.atMeans)).outerSum(shift),
      gain: U.plus(G.times(lookUp.gain)),
    })),
    // The factor has a zero column for any direction in which rounding has left no variance.
    factors: groups.map(({ lookUpCovariance }) => W.plus(G.sandwich(lookUpCovariance)).cholesky()),
  };
}
