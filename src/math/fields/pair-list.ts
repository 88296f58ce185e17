/**
 * A pair list is the part of the step table from which a kernel evaluates one field, summed over all pairs, at one
 * time. Pair j is a Gaussian N(μ_j, V). With V⁻¹ = Zᵀ Z for a triangular Z, the responsibilities ρ and the field f are
 *
 *     ρ_j(x) = softmax_j(ℓ_j − ½ ‖Z x − Z μ_j‖²)        f(x) = Σ_j ρ_j(x) (c_j + A x)
 *
 * The pairs of a group share Z and A, which are stored once. While consecutive pairs belong to the same group, a kernel
 * can reuse the products Z x and A x. The code that writes the list decides what the affine map c_j + A x means: a
 * drift, a look-up, or the mean position after an exact step. `pair-kernel.ts` and `pair-list.wgsl` read the list. Its
 * records are stored in this order:
 *
 *     PAIR_HEAD
 *     per pair     PAIR
 *     per group    PAIR_GROUP, and in the list of an exact step PAIR_NOISE
 */

import type { Affine } from "../bridge/field.ts";
import type { MarginalGroup } from "../bridge/marginal.ts";
import { pairCount } from "../bridge/pairs.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { sum, type Vector } from "../linalg/vector.ts";
import type { Shader } from "../stepping/scheme.ts";
import { LOG_ZERO, TableRecord, TableWriter, type Sizes } from "../stepping/table-layout.ts";

export const PAIR_HEAD = new TableRecord("list", { count: "scalar" });
/**
 * The record of one pair. `logWeight` is the log of the pair's weight times its Gaussian's normalising constant.
 * `group` is the offset from the start of the list to the pair's PAIR_GROUP record.
 */
export const PAIR = new TableRecord("pair", { logWeight: "scalar", group: "offset", whiteMean: "vector", c: "vector" });
export const PAIR_GROUP = new TableRecord("shared", { Z: "upper", A: "matrix" });
/** L Lᵀ is the covariance of an exact step's noise. */
export const PAIR_NOISE = new TableRecord("scatter", { L: "matrix" });

const PAIR_RECORDS = [PAIR_HEAD, PAIR, PAIR_GROUP, PAIR_NOISE];

type Groups = readonly { readonly endings: Vector }[];

/**
 * The shader that reads any of `lists`. It caches a group's matrix products for the next pair only when that is faster.
 * In one or two dimensions, multiplying again is cheaper than testing whether the group has changed. If no group has a
 * second pair, the cache would only waste registers.
 */
export const pairListShader = (sizes: Sizes, lists: readonly Groups[]): Shader => ({
  file: "fields/pair-list.wgsl",
  records: PAIR_RECORDS.map((record) => record.layoutFor(sizes)),
  constants: { SHARES_PRODUCTS: `${sizes.lane > 2 && lists.some((groups) => pairCount(groups) > groups.length)}` },
});

/**
 * The order of the pairs in a list. Summing a field is fastest "by group". Drawing a pair for an exact step needs "by
 * ending", because the paths that a seed produces depend on that order. Colouring a particle also needs "by ending",
 * because it adds up the responsibilities of one ending at a time.
 */
export type PairOrder = "by group" | "by ending";

export function pairListLength(groups: Groups, sizes: Sizes, hasNoise = false): number {
  const [head, pair, group, noise] = PAIR_RECORDS.map((record) => record.offsets(sizes).length);
  return head + pairCount(groups) * pair + groups.length * (group + (hasNoise ? noise : 0));
}

/**
 * The cost of reading a list for one particle. In one or two dimensions the matrix products are so cheap that the
 * estimate ignores their reuse.
 */
export function pairListCost(groups: Groups, sizes: Sizes, order: PairOrder): number {
  const [head, pair, group] = PAIR_RECORDS.map((record) => record.offsets(sizes).length);
  const sharesProducts = sizes.lane > 2 && (order === "by group" || groups.length === 1);
  return head + pairCount(groups) * pair + (sharesProducts ? groups.length : pairCount(groups)) * group;
}

/** A group of pairs in the form that is written to a pair list. `whiteMeans` and `c` have one column per pair. */
export interface ListedGroup {
  readonly endings: Vector;
  readonly logWeights: Vector;
  readonly Z: Matrix;
  readonly whiteMeans: Matrix;
  readonly A: Matrix;
  readonly c: Matrix;
  /** The Cholesky factor of the step's noise covariance. Present only in the list of an exact step. */
  readonly L?: Matrix;
}

/**
 * Converts a group and its affine maps to the form that a pair list stores, for kernels whose positions are relative to
 * `origin`.
 */
export function listedGroup(
  group: MarginalGroup,
  precision: Matrix,
  { atMeans, gain }: Affine,
  origin: Matrix,
): ListedGroup {
  const means = group.means.outerSum(origin.scale(-1));
  const Z = precision.cholesky().T;
  // When the cloud is a single point, Z is zero, and the responsibilities are just the weights.
  const normaliser = sum(Z.diagonal().map((entry) => (entry > 0 ? Math.log(entry) : 0)));
  return {
    endings: group.endings,
    logWeights: group.weights.map((weight) => Math.max(Math.log(weight) + normaliser, LOG_ZERO)),
    Z,
    whiteMeans: Z.times(means),
    A: gain,
    c: atMeans.minus(gain.times(means)),
  };
}

/** Lists all pairs in the given order. Each entry has the pair's group, its column within the group, and its ending. */
export function pairsInOrder(groups: Groups, order: PairOrder): { group: number; column: number; ending: number }[] {
  const pairs = groups.flatMap(({ endings }, group) => endings.map((ending, column) => ({ group, column, ending })));
  return order === "by group" ? pairs : pairs.sort((a, b) => a.ending - b.ending);
}

export function writePairList(table: TableWriter, groups: readonly ListedGroup[], order: PairOrder): void {
  const [head, pair, shared, noise] = PAIR_RECORDS.map((record) => record.offsets(table.sizes).length);
  const pairs = pairsInOrder(groups, order);
  const firstGroup = head + pairs.length * pair;
  const groupLength = shared + (groups[0].L ? noise : 0);
  table.write(PAIR_HEAD, { count: pairs.length });
  for (const { group, column } of pairs) {
    const { logWeights, whiteMeans, c } = groups[group];
    table.write(PAIR, {
      logWeight: logWeights[column],
      group: firstGroup + group * groupLength,
      whiteMean: whiteMeans.column(column),
      c: c.column(column),
    });
  }
  for (const { Z, A, L } of groups) {
    table.write(PAIR_GROUP, { Z, A });
    if (L) table.write(PAIR_NOISE, { L });
  }
}

/** Writes one pair list to its own array, for use outside the step table. */
export function pairListOf(groups: readonly ListedGroup[], sizes: Sizes, order: PairOrder): Float64Array<ArrayBuffer> {
  const table = new TableWriter(sizes, pairListLength(groups, sizes));
  writePairList(table, groups, order);
  return table.finish();
}
