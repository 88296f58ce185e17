/**
 * The two inner loops of EM, each O(d²) per point: a Gaussian's log-density at many points, and the moments of many
 * points. Both run as WebAssembly, from `assembly/points.ts`.
 */

import { logNormaliser } from "../bridge/density.ts";
import { Matrix } from "../linalg/matrix.ts";
import { Workspace } from "../linalg/simd.ts";
import { range, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";
import { totalOf, type Cloud } from "./cloud.ts";

/** Indices of some rows of a cloud, with one value for each row. */
export interface RowValues {
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/**
 * WebAssembly memory that keeps a copy of the latest cloud's points, because EM reads one cloud many times in a row.
 */
class PointWorkspace extends Workspace {
  private held?: Float64Array;

  /**
   * Copies the cloud and `rows` into WebAssembly memory. Returns the first four arguments of every point kernel, and
   * zero-filled arrays of the given lengths.
   */
  load({ points, dimension }: Cloud, rows: Int32Array, ...lengths: number[]): [PointArguments, Float64Array[]] {
    const [table, list, ...arrays] = this.arrays(points.length, Math.ceil(rows.length / 2), ...lengths);
    if (this.held !== points) table.set((this.held = points));
    new Int32Array(list.buffer, list.byteOffset, rows.length).set(rows);
    return [[table.byteOffset, list.byteOffset, rows.length, dimension], arrays.map((array) => array.fill(0))];
  }
}

type PointArguments = [points: number, rows: number, count: number, dimension: number];

/** WebAssembly memory cannot shrink, so the workspace is held weakly and can be garbage-collected after a fit. */
let latest: WeakRef<PointWorkspace> | undefined;

function pointWorkspace(): PointWorkspace {
  const workspace = latest?.deref() ?? new PointWorkspace();
  if (latest?.deref() !== workspace) latest = new WeakRef(workspace);
  return workspace;
}

/** log (weight · density) at the given rows. With Σ = L Lᵀ, it needs ‖L⁻¹ (x − μ)‖². */
export function logDensitiesAt(cloud: Cloud, rows: Int32Array, { weight, mean, covariance }: Component): Float64Array {
  const { dimension } = cloud;
  const workspace = pointWorkspace();
  const { kernels, stripWidth } = workspace;
  const matrix = Matrix.fromRows(covariance);
  const lengths = [dimension, dimension ** 2, dimension * stripWidth, rows.length + stripWidth];
  const [points, [centre, lower, strip, norms]] = workspace.load(cloud, rows, ...lengths);
  centre.set(mean);
  lower.set(matrix.cholesky().toList());
  for (let at = 0; at < lower.length; at += dimension + 1) lower[at] = 1 / lower[at];
  kernels.squaredWhiteNorms(...points, centre.byteOffset, lower.byteOffset, strip.byteOffset, norms.byteOffset);
  const peak = Math.log(weight) + logNormaliser(matrix);
  const out = new Float64Array(rows.length);
  for (let n = 0; n < out.length; n++) out[n] = peak - norms[n] / 2;
  return out;
}

/**
 * Each variance is increased by this fraction, so that a covariance stays positive definite in float64 at any scale.
 */
const CONDITIONING = 1e-10;

/**
 * Returns the Gaussian with the mean and covariance of `rows`, weighted by `values`. `ridge` is added to the
 * covariance's diagonal. The Gaussian's weight is the sum of `values`.
 */
export function gaussianOf(cloud: Cloud, { rows, values }: RowValues, ridge: Vector): Component {
  const { dimension } = cloud;
  const workspace = pointWorkspace();
  const { kernels } = workspace;
  const size = 4 * Math.ceil(dimension / 4);
  const lengths = [rows.length, dimension, kernels.BATCH.value * size, size * size];
  const [points, [masses, mean, batch, scatter]] = workspace.load(cloud, rows, ...lengths);
  const mass = totalOf(values);
  masses.set(values);
  kernels.addWeightedRows(...points, masses.byteOffset, mean.byteOffset);
  for (let j = 0; j < dimension; j++) mean[j] /= mass;
  kernels.addScatter(...points, masses.byteOffset, mean.byteOffset, batch.byteOffset, scatter.byteOffset, size);

  const entry = (i: number, j: number): number => scatter[Math.max(i, j) * size + Math.min(i, j)] / mass;
  const covariance = range(dimension).map((i, _, all) =>
    all.map((j) => (i === j ? entry(i, i) * (1 + CONDITIONING) + ridge[i] : entry(i, j))),
  );
  return { weight: mass, mean: Array.from(mean), covariance };
}
