/**
 * A pair list holds all that a kernel needs for one summed field at one time:
 *
 *     ρ_j(x) = softmax_j(ℓ_j − ½ (x − μ_j)ᵀ V_j⁻¹ (x − μ_j))        f(x) = Σ_j ρ_j(x) (b_j + A_j (x − μ_j))
 *
 * It is a PAIR_HEAD, and then one PAIR for each j, ending by ending. The affine map is the writer's choice: a drift, or
 * where an exact step leads. `pair-kernel.ts` reads it, and so does `pairs.wgsl`.
 */

import type { Affine, FieldGroup } from "../bridge/field.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { LOG_ZERO } from "./drift-row.ts";
import { TableRecord, type Sizes, type TableWriter } from "./table-layout.ts";

/** `h` is the length of the step that the list belongs to, and `noise` its variance. `isExact` is 1 or 0. */
export const PAIR_HEAD = new TableRecord("list", { count: "scalar", isExact: "scalar", h: "scalar", noise: "scalar" });
/** `logWeight` is ℓ: the log of the pair's weight times its normaliser. */
export const PAIR = new TableRecord("pair", {
  logWeight: "scalar",
  mean: "vector",
  precision: "matrix",
  b: "vector",
  A: "matrix",
});
/** The list of an exact step is followed by one of these per pair: a factor of the covariance of its noise. */
export const PAIR_NOISE = new TableRecord("scatter", { L: "matrix" });

export const PAIR_RECORDS = [PAIR_HEAD, PAIR, PAIR_NOISE];

export const pairListLength = (count: number, sizes: Sizes): number =>
  PAIR_HEAD.offsets(sizes).length + count * PAIR.offsets(sizes).length;

/** Each pair's group and its column there, in the order of a list. */
export function listOrderOf(
  groups: readonly Pick<FieldGroup, "endings">[],
): { group: number; column: number; ending: number }[] {
  return groups
    .flatMap(({ endings }, group) => endings.map((ending, column) => ({ group, column, ending })))
    .sort((a, b) => a.ending - b.ending);
}

export interface PairList {
  readonly groups: readonly FieldGroup[];
  /** One per group. */
  readonly maps: readonly Affine[];
  /** What the means are written relative to. */
  readonly origin: Matrix;
  readonly step?: { readonly h: number; readonly noise: number };
  /** For an exact step, the factor L of each group. */
  readonly factors?: readonly Matrix[];
}

export function writePairList(table: TableWriter, { groups, maps, origin, step, factors }: PairList): void {
  const order = listOrderOf(groups);
  // Where the cloud is a point its precision is zero, and the weights alone decide.
  const normalisers = groups.map(({ precision }) => (precision.trace() > 0 ? precision.logDeterminant().value / 2 : 0));
  table.write(PAIR_HEAD, { count: order.length, isExact: factors ? 1 : 0, h: step?.h ?? 0, noise: step?.noise ?? 0 });
  for (const { group, column } of order) {
    const [{ weights, means, precision }, { atMeans, gain }] = [groups[group], maps[group]];
    const logWeight = Math.max(Math.log(weights[column]) + normalisers[group], LOG_ZERO);
    table.write(PAIR, {
      logWeight,
      mean: means.column(column).minus(origin),
      precision,
      b: atMeans.column(column),
      A: gain,
    });
  }
  if (factors) for (const { group } of order) table.write(PAIR_NOISE, { L: factors[group] });
}
