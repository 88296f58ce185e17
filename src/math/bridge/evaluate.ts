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
  /** The present leg's pairs: start by start, and its endings in order within each. */
  readonly marginal: { readonly components: Component[] };
  readonly control: number[][] | null;
  /** ∇ log p_t */
  readonly score: number[][] | null;
  readonly logDensity: number[] | null;
  /** The chance that a path through the point ends the present leg in each of its endings. */
  readonly responsibilities: number[][] | null;
  /** The mean of where such a path ends that leg. Without waypoints, E[X_T | X_t = point]. */
  readonly lookUp: number[][] | null;
  /** Of the probability flow, the ODE that has the same marginals. */
  readonly velocity: number[][] | null;
  /** Only of a diffusion model: a path that ends at y is now at N(alpha · y, noiseLevel² I). */
  readonly alpha?: number;
  readonly noiseLevel?: number;
  /** Only of a diffusion model: the noise prediction, −noiseLevel · score. */
  readonly eps?: number[][];
}

export function evaluate(bridge: Bridge, t: number, points: Rows): Evaluation {
  const field = fieldAt(bridge, t);
  return { t, points, marginal: { components: componentsOf(field.groups) }, ...valuesOf(bridge, t, field, points) };
}

/** The same without the marginal. */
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
