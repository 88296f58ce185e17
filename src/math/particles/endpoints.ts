/**
 * Draws each particle's start z from the source and its end y from the target: first a component, by its cumulative
 * weight, and then mean + L ξ, where L Lᵀ is its covariance. A draw costs O(log components + d²).
 *
 * The following records are stored at the start of the GPU's table. `endpoints.wgsl` makes the same draws on the GPU.
 *
 *     per source atom, then per target component     CHOICE
 *     per source group, then per target group        FACTOR
 */

import { perComponent, sizeOf, type Mixture } from "../bridge/mixture.ts";
import type { Process } from "../fields/field.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { Draw, fillNormals, UNIFORM_LEVELS, uniformPair, type ParticleRange } from "../sampling/noise.ts";
import { BATCH } from "../stepping/batch.ts";
import { originOf, TableRecord, TableWriter, type Sizes } from "../stepping/table-layout.ts";

/** The record of one mixture component. `factor` is the index of the FACTOR record for the component's covariance. */
const CHOICE = new TableRecord("choice", { cumulative: "scalar", factor: "scalar", mean: "vector" });
/** The lower Cholesky factor of a group's covariance. */
const FACTOR = new TableRecord("factor", { L: "matrix" });

export const ENDPOINT_RECORDS = [CHOICE, FACTOR];

export interface Endpoints {
  readonly data: Float64Array<ArrayBuffer>;
  readonly sourceCount: number;
  readonly targetCount: number;
}

/** Builds the table from which starts and ends are drawn. The ends are drawn from the target of the first leg. */
export function endpointsOf({ bridge, starts: source }: Process, sizes: Sizes): Endpoints {
  const [{ target, targetCount }] = bridge.legs;
  const groups = [...source, ...target];
  const sourceCount = sizeOf(source);
  const length =
    (sourceCount + targetCount) * CHOICE.offsets(sizes).length + groups.length * FACTOR.offsets(sizes).length;
  const table = new TableWriter(sizes, length);
  writeChoices(table, source, originOf(bridge), 0);
  writeChoices(table, target, originOf(bridge), source.length);
  for (const { covariance } of groups) table.write(FACTOR, { L: covariance.cholesky() });
  return { data: table.finish(), sourceCount, targetCount };
}

function writeChoices(table: TableWriter, mixture: Mixture, origin: Matrix, firstFactor: number): void {
  const choices = perComponent(
    mixture.map((group, index) => ({ ...group, index, offsets: group.means.outerSum(origin.scale(-1)) })),
    ({ weights, index, offsets }, column) => ({ weight: weights[column], index, mean: offsets.column(column) }),
  );
  let total = 0;
  for (const { weight, index, mean } of choices) {
    total += weight;
    // Round to the resolution of the uniform random numbers, so that float32 and float64 choose the same component.
    const cumulative = Math.round(total * UNIFORM_LEVELS) / UNIFORM_LEVELS;
    table.write(CHOICE, { cumulative, factor: firstFactor + index, mean });
  }
}

/**
 * Fills the batch vector `out` with the particles' starts or ends. `normals` is a batch vector that is used as scratch
 * space.
 */
export function drawEndpoints(
  out: Float64Array,
  which: "start" | "end",
  { data, sourceCount, targetCount }: Endpoints,
  sizes: Sizes,
  particles: ParticleRange,
  normals: Float64Array,
): void {
  const choice = CHOICE.offsets(sizes);
  const factor = FACTOR.offsets(sizes);
  const firstFactor = (sourceCount + targetCount) * choice.length;
  const [first, end] = which === "start" ? [0, sourceCount] : [sourceCount, sourceCount + targetCount];
  fillNormals(normals, BATCH, sizes.dimension, particles, Draw[which]);
  for (let i = 0; i < particles.count; i++) {
    const uniform = uniformPair(particles.seed, particles.first + i, Draw.choices)[which === "start" ? 0 : 1];
    let low = first;
    let high = end - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (uniform < data[middle * choice.length + choice.cumulative]) high = middle;
      else low = middle + 1;
    }
    const chosen = low * choice.length;
    const L = firstFactor + data[chosen + choice.factor] * factor.length + factor.L;
    for (let row = 0; row < sizes.dimension; row++) {
      let value = data[chosen + choice.mean + row];
      for (let j = 0; j <= row; j++) value += data[L + j * sizes.vector + row] * normals[j * BATCH + i];
      out[row * BATCH + i] = value;
    }
  }
}
