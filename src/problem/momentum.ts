/**
 * A particle with momentum in the plane. Its state is (x, y, vx, vy), with
 *
 *     σ = [0 I; 0 −friction · I]        K = [0 0; 0 κ I]
 *
 * so the noise and the control are forces, and its paths are smooth.
 */

import { diagonalRows, type Rows, type Vector } from "../math/linalg/vector.ts";
import { dimensionOf, noiseSizeOf, type BridgeProblem, type Interval } from "../math/model.ts";
import { isSame } from "./problem.ts";

export const MOMENTUM_COORDINATES = ["x", "y", "vx", "vy"];
export const MOMENTUM_BLOCKS = [
  { name: "position", size: 2 },
  { name: "velocity", size: 2 },
];

export const driftWith = (friction: number): Rows => [
  [0, 0, 1, 0],
  [0, 0, 0, 1],
  [0, 0, 0 - friction, 0],
  [0, 0, 0, 0 - friction],
];

export const forceNoise = (kappa: number): Rows => diagonalRows([0, 0, kappa, kappa]);

export const frictionOf = ({ sigma }: Interval): number => 0 - sigma[2][2];

const isOfMomentum = (interval: Interval): boolean =>
  typeof interval.kappa !== "number" &&
  interval.nu.length === 4 &&
  isSame([interval.sigma, interval.kappa], [driftWith(frictionOf(interval)), forceNoise(interval.kappa[2][2])], 1e-12);

export const hasMomentum = ({ protocol }: Pick<BridgeProblem, "protocol">): boolean =>
  protocol.intervals.every(isOfMomentum);

export const canAddMomentum = (problem: BridgeProblem): boolean =>
  dimensionOf(problem) === 2 && problem.source.kind !== "noised";

export const velocityOf = (state: Vector): Vector => state.slice(2);

export const withVelocity = (state: Vector, velocity: Vector): Vector => [state[0], state[1], ...velocity];

/**
 * How much larger a noise in the force must be than a noise in the position, to give the cloud the same width. Between
 * two fixed states, the position's variance at half-time is κ T³ / 192 for a noise κ in the force, and κ T / 4 for a
 * noise κ in the position.
 */
export const forceNoiseFactor = (horizon: number): number => 48 / horizon ** 2;

/** The scalar noise that would spread the positions about as much as this interval's noise does. */
export const spreadingRateOf = (interval: Interval, horizon: number): number =>
  noiseSizeOf(interval.kappa) / (isOfMomentum(interval) ? forceNoiseFactor(horizon) : 1);
