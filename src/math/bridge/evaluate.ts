/** Every exact quantity at one time and some points, in the form that `bridge-lab evaluate` prints. */

import type { Rows } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import type { Bridge } from "./bridge.ts";
import { noisePrediction } from "./levels.ts";
import { fieldAt, type Field } from "./field.ts";
import { componentsOf } from "./mixture.ts";
import { evaluatorOf } from "./point-values.ts";

/** The exact quantities at one time, with one row per point. A list is null where it is not defined. */
export interface Evaluation {
  readonly t: number;
  readonly points: Rows;
  /**
   * The cloud's distribution, with one Gaussian for each pair (start, ending) of the leg that contains t. The pairs are
   * sorted by start, and then by ending.
   */
  readonly marginal: { readonly components: Component[] };
  readonly control: number[][] | null;
  /** ∇ log p_t */
  readonly score: number[][] | null;
  readonly logDensity: number[] | null;
  /** For each point, the probability that a path through it finishes the current leg in each ending. */
  readonly responsibilities: number[][] | null;
  /**
   * For each point, the expected position at the end of the current leg of a path through it. Without waypoints this is
   * E[X_T | X_t = point].
   */
  readonly lookUp: number[][] | null;
  /** The velocity of the probability flow, which is the ODE that has the same marginals as the bridge. */
  readonly velocity: number[][] | null;
  /**
   * Present only for a diffusion model. At time t, a path that ends at y has the distribution
   * N(alpha · y, noiseLevel² I).
   */
  readonly alpha?: number;
  readonly noiseLevel?: number;
  /** The noise prediction, −noiseLevel · score. Present only for a diffusion model. */
  readonly eps?: number[][];
}

export function evaluate(bridge: Bridge, t: number, points: Rows): Evaluation {
  const field = fieldAt(bridge, t);
  return { t, points, marginal: { components: componentsOf(field.groups) }, ...valuesOf(bridge, t, field, points) };
}

/** Like `evaluate`, but leaves out the marginal. */
export function evaluateFields(bridge: Bridge, t: number, points: Rows): Omit<Evaluation, "marginal"> {
  return { t, points, ...valuesOf(bridge, t, fieldAt(bridge, t), points) };
}

function valuesOf(
  { levelsAt }: Bridge,
  t: number,
  field: Field,
  points: Rows,
): Omit<Evaluation, "t" | "points" | "marginal"> {
  const values = field.isDefined ? points.map(evaluatorOf(field)) : points.length === 0 ? [] : null;
  const withDensity = field.hasDensity ? values : null;
  const levels = levelsAt?.(t);
  return {
    control: values?.map(({ control }) => control) ?? null,
    score: withDensity?.map(({ score }) => score ?? []) ?? null,
    logDensity: withDensity?.map(({ logDensity }) => logDensity ?? NaN) ?? null,
    responsibilities: values?.map(({ responsibilities }) => responsibilities) ?? null,
    lookUp: values?.map(({ lookUp }) => lookUp) ?? null,
    velocity: withDensity?.map(({ velocity }) => velocity ?? []) ?? null,
    ...(levels && { ...levels, eps: values?.map(({ score }) => noisePrediction(levels, score ?? [])) }),
  };
}
