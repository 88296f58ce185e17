import type { Bridge } from "../bridge/bridge.ts";
import { perComponent, sizeOf, type Mixture } from "../bridge/mixture.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { UNIFORM_LEVELS } from "../sampling/noise.ts";
import { TableWriter, type Sizes } from "./table-layout.ts";

/**
 * What a particle's start z and end y are drawn from. Starts are offsets from the source's mean, and ends from the
 * table's origin.
 *
 *     per source atom, then per target component:
 *       pair     cumulative weight, number of its factor
 *       vector   mean
 *     per source family, then per target family:
 *       matrix   lower Cholesky factor of the covariance
 */
export interface Endpoints {
  readonly data: Float64Array<ArrayBuffer>;
  readonly sourceCount: number;
  readonly targetCount: number;
}

export function endpointsOf(bridge: Bridge, sizes: Sizes, origin: Matrix): Endpoints {
  const { source, target, targetCount } = bridge;
  const families = [...source, ...target];
  const sourceCount = sizeOf(source);
  const length = (sourceCount + targetCount) * (sizes.lane + sizes.vector) + families.length * sizes.matrix;
  const table = new TableWriter(sizes, length);
  writeChoices(table, source, bridge.sourceMoments.mean, 0);
  writeChoices(table, target, origin, source.length);
  for (const { covariance } of families) table.matrix(covariance.cholesky());
  return { data: table.data, sourceCount, targetCount };
}

function writeChoices(table: TableWriter, mixture: Mixture, origin: Matrix, firstFactor: number): void {
  const choices = perComponent(
    mixture.map((family, index) => ({ ...family, index, offsets: family.means.plusEach(origin.scale(-1)) })),
    ({ weights, index, offsets }, column) => ({ weight: weights[column], index, mean: offsets.columnAt(column) }),
  );
  let cumulative = 0;
  for (const { weight, index, mean } of choices) {
    cumulative += weight;
    // On the uniforms' own lattice, float32 and float64 make the same choice.
    table.pair(Math.round(cumulative * UNIFORM_LEVELS) / UNIFORM_LEVELS, firstFactor + index);
    table.vector(mean);
  }
}
