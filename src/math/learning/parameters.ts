/**
 * What learning may change. The optimiser sees unconstrained numbers, and each group here maps some of them to
 * coefficients that are valid and bounded whatever their values, so that no step needs to be projected back.
 *
 * Paper: the offsets ρ_k and stiffness parameters c_k in appendix B.2. The free groups are not in it.
 */

import type { Coefficients } from "../bridge/segment.ts";
import { mapEigenvalues } from "../linalg/eigen.ts";
import { Matrix } from "../linalg/matrix.ts";
import { EXP, SIGMOID, TANH } from "../linalg/scalar-functions.ts";
import { clamp, minus, range, type Rows } from "../linalg/vector.ts";
import { midpointsOf, type Protocol } from "../model.ts";
import { midlineAt, type Corridor } from "../objective.ts";
import { guidePenalty, parameterPenalty } from "./penalties.ts";
import type { LearningSettings } from "./settings.ts";

export interface ParameterGroup {
  /** The parameters' first values, with one row per interval. */
  readonly start: Matrix;
  /** The coefficients that this group sets in interval k, given that interval's row of parameters. */
  coefficients(row: Matrix, k: number): Partial<Coefficients>;
  /** What all its rows add to the loss, as a 1 × 1 matrix that includes its weight. */
  penalty(values: Matrix): Matrix;
}

/** The paper's c⁰, which is a stiffness of 15 between the bounds 2 and 60. */
const PAPER_START = Math.log(13 / 45);
/** The gradient vanishes on a bound, so a start there is moved inside by this fraction of the range. */
const INSIDE = 1e-3;

const square = (row: Matrix): Matrix =>
  Matrix.zeros(2)
    .plusBlock(0, 0, row.block(0, 0, 1, 2))
    .plusBlock(1, 0, row.block(0, 2, 1, 2));

/** low + (high − low) · sigmoid(value), of a 1 × 1 matrix. */
const between = (value: Matrix, low: number, high: number): Matrix =>
  value
    .map(SIGMOID)
    .scale(high - low)
    .plusIdentity(low);

/** A group that is penalised for being rough, and for straying from `rows`, where it starts. */
function anchored(rows: Rows, weight: number, coefficients: ParameterGroup["coefficients"]): ParameterGroup {
  const start = Matrix.fromRows(rows);
  return { start, coefficients, penalty: (values) => parameterPenalty(values, start).scale(weight) };
}

/**
 * The paper's two groups. With m_k the midline and Q_k = [tangent, normal n_k] its frame at interval k's midpoint:
 *
 *     ν_k = m_k + ρ_k n_k        β_k = Q_k diag(along, min + (max − min) sigmoid(c_k)) Q_kᵀ
 */
export function paperGroups({ breaks }: Protocol, corridor: Corridor, settings: LearningSettings): ParameterGroup[] {
  const frames = midpointsOf(breaks).map((time) => {
    const { position, normal } = midlineAt(corridor, time);
    const [tangent, across] = [Matrix.column([normal[1], -normal[0]]), Matrix.column(normal)];
    const fixed = tangent.times(tangent.T).scale(settings.alongStiffness);
    return { position: Matrix.column(position), normal: across, fixed, projector: across.times(across.T) };
  });
  const offsets: ParameterGroup = {
    start: Matrix.zeros(frames.length, 1),
    coefficients: (rho, k) => ({ nu: frames[k].position.plus(frames[k].normal.times(rho)) }),
    penalty: (rho) => guidePenalty(rho, settings.offsetLimit).scale(settings.guideWeight),
  };
  const stiffness = anchored(
    frames.map(() => [PAPER_START]),
    settings.stiffnessWeight,
    (c, k) => ({
      beta: frames[k].fixed.plus(frames[k].projector.scaleBy(between(c, settings.minStiffness, settings.maxStiffness))),
    }),
  );
  return [offsets, stiffness];
}

/** Each guide stays within reach of where it was. Its roughness is measured from the corridor, if there is one. */
export function freeGuides(
  { breaks, intervals }: Protocol,
  corridor: Corridor | undefined,
  settings: LearningSettings,
): ParameterGroup {
  const { guideReach, offsetLimit, guideWeight } = settings;
  const shifts = (values: Matrix): Matrix =>
    values
      .scale(1 / guideReach)
      .map(TANH)
      .scale(guideReach);
  const firstOffsets = Matrix.fromRows(
    midpointsOf(breaks).map((time, k) =>
      corridor ? minus(intervals[k].nu, midlineAt(corridor, time).position) : [0, 0],
    ),
  );
  return {
    start: Matrix.zeros(intervals.length, 2),
    coefficients: (row, k) => ({ nu: Matrix.column(intervals[k].nu).plus(shifts(row).T) }),
    penalty: (values) => guidePenalty(firstOffsets.plus(shifts(values)), offsetLimit).scale(guideWeight),
  };
}

/** β = max · (I + L Lᵀ)⁻¹ L Lᵀ has its eigenvalues in [0, max), and is smooth in L even where they are equal. */
export function freeStiffness(
  { intervals }: Protocol,
  { maxStiffness, stiffnessWeight }: LearningSettings,
): ParameterGroup {
  const rootOf = (value: number): number => {
    const share = clamp(value / maxStiffness, INSIDE ** 2, 1 - INSIDE);
    return Math.sqrt(share / (1 - share));
  };
  return anchored(
    intervals.map(({ beta }) => mapEigenvalues(beta, rootOf).toList()),
    stiffnessWeight,
    (row) => {
      const L = square(row);
      const A = L.times(L.T);
      return { beta: A.plusIdentity().solve(A).symmetrised().scale(maxStiffness) };
    },
  );
}

/** Each entry of σ is maxDrift · tanh(parameter). */
export function freeDrift({ intervals }: Protocol, { maxDrift, stiffnessWeight }: LearningSettings): ParameterGroup {
  const starts = intervals.map(({ sigma }) =>
    sigma.flat().map((entry) => Math.atanh(clamp(entry / maxDrift, INSIDE - 1, 1 - INSIDE))),
  );
  return anchored(starts, stiffnessWeight, (row) => ({ sigma: square(row.map(TANH).scale(maxDrift)) }));
}

/** log κ is a sigmoid between the logs of its bounds. */
export function freeNoise(
  { intervals }: Protocol,
  { minNoise, maxNoise, stiffnessWeight }: LearningSettings,
): ParameterGroup {
  const [low, high] = [Math.log(minNoise), Math.log(maxNoise)];
  const starts = range(intervals.length).map((k) => {
    const share = clamp((Math.log(intervals[k].kappa) - low) / (high - low) || 0, INSIDE, 1 - INSIDE);
    return [Math.log(share / (1 - share))];
  });
  return anchored(starts, stiffnessWeight, (row) => ({ kappa: between(row, low, high).map(EXP) }));
}
