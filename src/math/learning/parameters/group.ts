/**
 * A parameter group is one set of coefficients that learning may change. The optimiser works on unconstrained numbers.
 * Each group maps some of those numbers to coefficients that are always valid and within bounds, so no step has to be
 * projected back onto the constraints.
 */

import type { Coefficients } from "../../bridge/segment.ts";
import { Matrix } from "../../linalg/matrix.ts";
import { SIGMOID } from "../../linalg/scalar-functions.ts";
import { clamp, type Vector } from "../../linalg/vector.ts";
import type { Interval, Protocol } from "../../model.ts";
import { parameterPenalty } from "./penalties.ts";

export interface ParameterGroup {
  /** The parameters' starting values, with one row per interval. */
  readonly start: Matrix;
  /** The coefficients that this group sets in interval k, given that interval's row of parameters. */
  coefficients(row: Matrix, k: number): Partial<Coefficients>;
  /** The parameter values whose coefficients come closest to those of `protocol`. */
  nearest(protocol: Protocol): Matrix;
  /** The group's penalty for all intervals together, already multiplied by its weight, as a 1 × 1 matrix. */
  penalty(values: Matrix): Matrix;
}

/** The gradient vanishes on a bound, so a starting value on a bound is moved inside by this fraction of the range. */
export const INSIDE = 1e-3;

export const eachInterval =
  (rowOf: (interval: Interval, k: number) => Vector): ParameterGroup["nearest"] =>
  ({ intervals }) =>
    Matrix.fromRows(intervals.map(rowOf));

/**
 * Builds a group whose parameters are penalised for changing between neighbouring intervals, and for moving away from
 * their starting values.
 */
export const anchored = (
  start: Matrix,
  weight: number,
  map: Pick<ParameterGroup, "coefficients" | "nearest">,
): ParameterGroup => ({ ...map, start, penalty: (values) => parameterPenalty(values, start).scale(weight) });

/** low + (high − low) · sigmoid(value), of a 1 × 1 matrix. */
export const between = (value: Matrix, low: number, high: number): Matrix =>
  value
    .map(SIGMOID)
    .scale(high - low)
    .plusIdentity(low);

/** The inverse of `between`. */
export function placeBetween(value: number, low: number, high: number): number {
  const share = clamp((value - low) / (high - low) || 0, INSIDE, 1 - INSIDE);
  return Math.log(share / (1 - share));
}
