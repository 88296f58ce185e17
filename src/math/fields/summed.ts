/**
 * The process whose drift is summed over all pairs, so that a particle needs no state except its position. It works
 * with every coupling, with waypoints, and at every stochasticity γ. With v the velocity of the probability flow, its
 * drift is
 *
 *     f = v + ½ γ κ · score
 *
 * An exact step first draws a pair, with probability equal to its responsibility. Let ŷ be that pair's look-up and C
 * the look-up's covariance. Let U, G, a and W be the bridge conditional of the next position, given the current
 * position and the leg's end. The next position is then drawn from N(U x + G ŷ(x) + a, W + G C Gᵀ).
 *
 * A particle costs O(d²) per group of pairs and O(d) per pair. None of this is in the paper.
 */

import type { Bridge } from "../bridge/bridge.ts";
import { evenSplits, legAt, splitAt, type TimeSplit } from "../bridge/cascade.ts";
import { conditionOnEndpoints, type BridgeConditional } from "../bridge/conditional.ts";
import { fieldGroupsOf, type Affine, type FieldGroup } from "../bridge/field.ts";
import { Instant } from "../bridge/instant.ts";
import type { Leg, Pairs } from "../bridge/leg.ts";
import { marginalOf } from "../bridge/marginal.ts";
import { heaviestPairs, lawOfEnd, NEGLIGIBLE_WEIGHT, pairCount } from "../bridge/pairs.ts";
import { segmentOver } from "../bridge/segment.ts";
import { matrixCost } from "../cost.ts";
import { Matrix } from "../linalg/matrix.ts";
import { memoised } from "../linalg/memoised.ts";
import { largest, type Vector } from "../linalg/vector.ts";
import type { Cost, Scheme } from "../stepping/scheme.ts";
import { originOf, sizesFor } from "../stepping/table-layout.ts";
import { stepLengthOf } from "../stepping/time-grid.ts";
import type { ParticleField, Process, Shares } from "./field.ts";
import { thinUntil } from "./matrix-noise.ts";
import { PairKernel } from "./pair-kernel.ts";
import {
  listedGroup,
  pairListCost,
  pairListLength,
  pairListOf,
  pairListShader,
  pairsInOrder,
  writePairList,
  type ListedGroup,
  type PairOrder,
} from "./pair-list.ts";
import { checkSummedSteps, FEWEST_DRIFTS } from "./summed-check.ts";

/**
 * When the source is a single point, this first fraction of the horizon is simulated by exact steps. An ODE cannot
 * spread out from a point at all, and with little noise Euler's steps spread out too slowly.
 */
const EXACT_START_SHARE = 1 / 50;

/**
 * A preview during a drag leaves out the pairs of smallest weight, up to this total weight. That affects only a few
 * particles.
 */
const DRAFT_SPARE = 2e-3;

/** The pairs that are summed over, one list per leg of the bridge. */
export type PairsByLeg = readonly Pairs[];

/**
 * Replacement weights for the pairs of a single-leg bridge, such as those of one class. `reference` is the bridge that
 * results from these weights.
 */
interface Reweighting {
  readonly pairs: Pairs;
  readonly reference: Bridge;
}

export function summedProcess(bridge: Bridge, stochasticity: number, reweighting?: Reweighting): Process {
  const [first] = bridge.legs;
  const pairs = bridge.legs.map(({ significantPairs }) =>
    heaviestPairs(reweighting?.pairs ?? significantPairs, NEGLIGIBLE_WEIGHT),
  );
  const reference = reweighting?.reference ?? bridge;
  const fromOrigin = ({ atMeans, gain }: Affine): Affine => ({
    atMeans: atMeans.outerSum(originOf(bridge).scale(-1)),
    gain,
  });
  const exactUntil = first.hasRandomStart ? 0 : Math.max(EXACT_START_SHARE * bridge.horizon, thinUntil(bridge));
  const exact = stepsByDrawnPair(bridge, pairs);
  return {
    bridge,
    stochasticity,
    starts: reweighting ? lawOfEnd(pairs[0], "source") : first.departure,
    reference,
    isExact: true,
    lookUp: summedField(bridge, pairs, (group) => fromOrigin(group.lookUp())),
    drift: summedField(bridge, pairs, (group) => group.drift(stochasticity)),
    exactSteps: stochasticity === 1 ? exact : undefined,
    exactStart: exactUntil > 0 ? { scheme: exact, until: exactUntil } : undefined,
    checkSteps: (method, steps) => checkSummedSteps(reference, stochasticity, exactUntil, method, steps),
    forgetsErrors: false,
    shares: summedShares(bridge),
  };
}

/**
 * The field Σ ρ_j f_j(x), summed over the given pairs with their responsibilities ρ_j. `mapOf` returns the affine maps
 * f_j of a group, such as its drift or its look-up.
 */
export function summedField(bridge: Bridge, pairs: PairsByLeg, mapOf: (group: FieldGroup) => Affine): ParticleField {
  const sizes = sizesFor(bridge.dimension);
  const rowLength = largest(pairs.map((groups) => pairListLength(groups, sizes)));
  return {
    rowLength,
    cost: costOf(bridge, pairs, "by group"),
    rowsAt(times, draft) {
      const { leg, splits, used } = stretchOf(bridge, pairs, times, draft);
      // Cache each time's list, because Heun's method writes it twice: at the end of one step and at the start of the
      // next.
      const listAt = memoised((n: number) =>
        fieldGroupsOf(leg, splits[n], used).map((group) =>
          listedGroup(group, group.precision, mapOf(group), originOf(bridge)),
        ),
      );
      return (table, n) => table.padded(rowLength, () => writePairList(table, listAt(n), "by group"));
    },
    createKernel(batch) {
      const kernel = new PairKernel(sizes);
      return (table, row, x, out) => kernel.average(table, row, x, batch.count, out);
    },
    shader: { file: "fields/summed.wgsl", parts: { list: pairListShader(sizes, pairs) } },
  };
}

function stepsByDrawnPair(bridge: Bridge, pairs: PairsByLeg): Scheme {
  const sizes = sizesFor(bridge.dimension);
  const rowLength = largest(pairs.map((groups) => pairListLength(groups, sizes, true)));
  return {
    needsEnd: false,
    memory: 0,
    rowLength,
    cost: costOf(bridge, pairs, "by ending"),
    rowsAt(times, draft) {
      const { leg, splits, used } = stretchOf(bridge, pairs, times, draft);
      const conditionalAt = memoised((n: number) => new Instant(leg, splits[n]).conditional);
      return (table, n) => {
        const step = conditionOnEndpoints(
          segmentOver(splits[n + 1].interval, stepLengthOf(times)),
          splits[n + 1].after,
        );
        const hasDensity = times[n] > leg.start || leg.hasInitialDensity;
        const list = exactList(used, [conditionalAt(n), conditionalAt(n + 1), step], hasDensity, originOf(bridge));
        table.padded(rowLength, () => writePairList(table, list, "by ending"));
      };
    },
    createKernel(batch) {
      const kernel = new PairKernel(sizes);
      return (table, row, noise, step) => kernel.jump(table, row, batch, noise, step);
    },
    shader: { file: "fields/drawn-pair-step.wgsl", parts: { list: pairListShader(sizes, pairs) } },
    checkSteps: (steps) => ({ fault: null, mergeable: steps / FEWEST_DRIFTS }),
  };
}

/**
 * Builds the pair list for one exact step. Each pair's affine map takes its current mean to its next mean. The map's
 * gain uses the look-up, which is computed here by regressing the end on the position. `feedback.ts` gives the same
 * look-up, but its formula involves Σ⁻¹ m and 1 / (κ T), which lose precision far from the origin or on a short leg.
 */
function exactList(
  pairs: Pairs,
  [now, next, { U, G, W }]: readonly BridgeConditional[],
  hasDensity: boolean,
  origin: Matrix,
): ListedGroup[] {
  const arrivals = marginalOf(next, pairs);
  return marginalOf(now, pairs).map((group, n) => {
    const { target, cross } = pairs[n];
    const precision = hasDensity ? group.covariance.inverse().symmetrised() : Matrix.zeros(U.rows);
    const throughEnd = target.covariance.times(now.G.T);
    const endWithPosition = cross ? throughEnd.plus(cross.times(now.U.T)) : throughEnd;
    const gain = hasDensity ? group.covariance.solve(endWithPosition.T).T : precision;
    const lookUpCovariance = target.covariance.minus(gain.times(endWithPosition.T)).symmetrised();
    // If rounding leaves no variance in some direction, the Cholesky factor gets a zero column there and does not fail.
    const L = W.plus(G.sandwich(lookUpCovariance)).cholesky();
    const map = { atMeans: arrivals[n].means.outerSum(origin.scale(-1)), gain: U.plus(G.times(gain)) };
    return { ...listedGroup(group, precision, map, origin), L };
  });
}

/**
 * For a run of evenly spaced times, returns the leg that contains them, the cascade split at each time, and the pairs
 * to sum over.
 */
function stretchOf(
  bridge: Bridge,
  pairs: PairsByLeg,
  times: Vector,
  draft: boolean,
): { leg: Leg; splits: TimeSplit[]; used: Pairs } {
  const leg = legAt(bridge, times[0]);
  const all = pairs[bridge.legs.indexOf(leg)];
  const used = draft ? heaviestPairs(all, DRAFT_SPARE) : all;
  return { leg, splits: evenSplits(leg.cascade, times), used };
}

function costOf({ dimension }: Bridge, pairs: PairsByLeg, order: PairOrder): Cost {
  const building = (groups: Pairs): number =>
    (20 + 25 * groups.length) * matrixCost(dimension) + pairCount(groups) * (10 * dimension ** 2 + 500);
  return {
    perParticle: largest(pairs.map((groups) => pairListCost(groups, sizesFor(dimension), order))),
    perRow: largest(pairs.map(building)),
  };
}

/**
 * Computes the particles' responsibilities and look-ups for the summed process. Each row is a pair list whose affine
 * maps are the look-ups. The residual is simply the particle's position relative to the table's origin.
 */
function summedShares(bridge: Bridge): Shares {
  const sizes = sizesFor(bridge.dimension);
  return {
    cost: largest(bridge.legs.map(({ significantPairs }) => pairListCost(significantPairs, sizes, "by ending"))),
    shader: pairListShader(
      sizes,
      bridge.legs.map(({ significantPairs }) => significantPairs),
    ),
    rowAt(time) {
      const leg = legAt(bridge, time);
      const groups = fieldGroupsOf(leg, splitAt(leg.cascade, time), leg.significantPairs).map((group) =>
        listedGroup(group, group.precision, group.lookUp(), originOf(bridge)),
      );
      const components = pairsInOrder(groups, "by ending").map(({ group, column, ending }) => ({
        ending,
        gain: groups[group].A,
        offset: groups[group].c.columnAt(column),
      }));
      return { data: pairListOf(groups, sizes, "by ending"), components };
    },
    createReader(batch) {
      const kernel = new PairKernel(sizes);
      return {
        read: () => batch.x,
        forShares(row, i, add) {
          for (let n = 0, used = kernel.weigh(row, 0, batch.x, i); n < used; n++) add(kernel.near[n], kernel.shares[n]);
        },
      };
    },
  };
}
