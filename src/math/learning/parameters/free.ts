/** Parameter groups that start from the user's own protocol and work in any dimension. They are not in the paper. */

import { coefficientsOf } from "../../bridge/segment.ts";
import { mapEigenvalues } from "../../linalg/eigen.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { EXP, SQUARED_SINE, TANH } from "../../linalg/scalar-functions.ts";
import { repeatedRow } from "../../linalg/sums.ts";
import { clamp, minus, range, zeros } from "../../linalg/vector.ts";
import {
  blocksOf,
  blockStiffness,
  dimensionOf,
  midpointsOf,
  noiseSizeOf,
  withNoiseSize,
  type BlockedProblem,
  type PlacedBlock,
} from "../../model.ts";
import { midlineAt, movedInPlane, type AimedProblem } from "../../objective.ts";
import type { LearningSettings } from "../settings.ts";
import { anchored, between, eachInterval, INSIDE, placeBetween, type ParameterGroup } from "./group.ts";
import { guidePenalty } from "./penalties.ts";

export type GroupOf = (problem: AimedProblem, settings: LearningSettings) => ParameterGroup;

/**
 * The inverse of tanh, for a fraction of a bound. The fraction is kept just inside ±1, so that the result is finite.
 */
const placeWithin = (share: number): number => Math.atanh(clamp(share, INSIDE - 1, 1 - INSIDE));

/**
 * Learns the guide points. Each coordinate may move by at most `guideReach`. The roughness penalty applies to the
 * offsets from the corridor's midline, or to the movements if there is no corridor.
 */
export const freeGuides: GroupOf = ({ protocol: { breaks, intervals }, objective }, settings) => {
  const { guideReach, offsetLimit, guideWeight } = settings;
  const { corridor, plane } = objective;
  const shifts = (values: Matrix): Matrix =>
    values
      .scale(1 / guideReach)
      .map(TANH)
      .scale(guideReach);
  const firstOffsets = Matrix.fromRows(
    midpointsOf(breaks).map((time, k) =>
      corridor
        ? minus(intervals[k].nu, movedInPlane(plane, intervals[k].nu, midlineAt(corridor, time).position))
        : zeros(intervals[k].nu.length),
    ),
  );
  return {
    start: Matrix.zeros(firstOffsets.rows, firstOffsets.columns),
    coefficients: (row, k) => ({ nu: Matrix.column(intervals[k].nu).plus(shifts(row).T) }),
    nearest: eachInterval(({ nu }, k) =>
      minus(nu, intervals[k].nu).map((shift) => guideReach * placeWithin(shift / guideReach)),
    ),
    penalty: (values) => guidePenalty(firstOffsets.plus(shifts(values)), offsetLimit).scale(guideWeight),
  };
};

/** β = max · (I + L Lᵀ)⁻¹ L Lᵀ has its eigenvalues in [0, max), and is smooth in L even where they are equal. */
export const freeStiffness: GroupOf = (problem, { maxStiffness, stiffnessWeight }) => {
  const d = dimensionOf(problem);
  const rootOf = (value: number): number => {
    const share = clamp(value / maxStiffness, INSIDE ** 2, 1 - INSIDE);
    return Math.sqrt(share / (1 - share));
  };
  const nearest = eachInterval(({ beta }) => mapEigenvalues(beta, rootOf).toList());
  return anchored(nearest(problem.protocol), stiffnessWeight, {
    nearest,
    coefficients(row) {
      const L = row.reshaped(d, d);
      const A = L.times(L.T);
      return { beta: A.plusIdentity().solve(A).symmetrised().scale(maxStiffness) };
    },
  });
};

/**
 * The ranges of coordinates that share one stiffness: the problem's blocks, or the single coordinates if it has no
 * blocks.
 */
export const stiffnessBlocksOf = (problem: BlockedProblem): Omit<PlacedBlock, "name">[] =>
  problem.blocks.length ? blocksOf(problem) : range(dimensionOf(problem)).map((first) => ({ first, size: 1 }));

/**
 * Learns a diagonal β that equals max · sin² θ within each block. The best stiffness often lies on a bound. A sigmoid
 * would reach the bound only at infinity. With sin² θ the bound is an ordinary minimum in θ, to which L-BFGS converges
 * quickly.
 */
export const stiffnessByBlock: GroupOf = (problem, { maxStiffness, stiffnessWeight }) => {
  const blocks = stiffnessBlocksOf(problem);
  const d = dimensionOf(problem);
  const owners = blocks.flatMap(({ size }, block) => zeros(size).fill(block));
  const bound = Matrix.identity(d).scale(maxStiffness);
  const nearest = eachInterval(({ beta }) =>
    blocks.map((block) => Math.asin(Math.sqrt(clamp(blockStiffness(beta, block) / maxStiffness, INSIDE, 1 - INSIDE)))),
  );
  return anchored(nearest(problem.protocol), stiffnessWeight, {
    nearest,
    coefficients: (row) => ({ beta: repeatedRow(row.map(SQUARED_SINE).columnsAt(owners), d).hadamard(bound) }),
  });
};

/** Each entry of σ is maxDrift · tanh(parameter). */
export const freeDrift: GroupOf = (problem, { maxDrift, stiffnessWeight }) => {
  const d = dimensionOf(problem);
  const nearest = eachInterval(({ sigma }) => sigma.flat().map((entry) => placeWithin(entry / maxDrift)));
  return anchored(nearest(problem.protocol), stiffnessWeight, {
    nearest,
    coefficients: (row) => ({ sigma: row.map(TANH).scale(maxDrift).reshaped(d, d) }),
  });
};

/**
 * Learns log κ as a sigmoid between the logarithms of its bounds. If κ is a matrix, only its overall size is learned.
 */
export const freeNoise: GroupOf = ({ protocol }, { minNoise, maxNoise, stiffnessWeight }) => {
  const shapes = protocol.intervals.map(
    (interval) => coefficientsOf({ ...interval, kappa: withNoiseSize(interval.kappa, 1) }).kappa,
  );
  const low = Math.log(minNoise);
  const high = Math.log(maxNoise);
  const nearest = eachInterval(({ kappa }) => [placeBetween(Math.log(noiseSizeOf(kappa)), low, high)]);
  return anchored(nearest(protocol), stiffnessWeight, {
    nearest,
    coefficients: (row, k) => ({ kappa: shapes[k].scaleBy(between(row, low, high).map(EXP)) }),
  });
};
