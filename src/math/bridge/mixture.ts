/**
 * Gaussian mixtures, stored as groups of components that have the same covariance ("tied", in scikit-learn's word).
 * A group shares every matrix that is derived from its covariance, so it costs O(d³) once and then little per member.
 */

import { Matrix } from "../linalg/matrix.ts";
import { minus, sum, weightedSum, type Rows, type Vector } from "../linalg/vector.ts";
import type { Component } from "../model.ts";

/** A group of mixture components that share one covariance. The components are called the group's members. */
export interface TiedComponents {
  readonly covariance: Matrix;
  /** The members' means, one per column. */
  readonly means: Matrix;
  /** The members' weights. They sum to 1 over the whole mixture, not over the group. */
  readonly weights: readonly number[];
  /**
   * The weights as a row matrix, present only when a gradient is being taken through them. Read it with `weightRowOf`.
   */
  readonly weightRow?: Matrix;
  /** Each member's index in the mixture's list of components. */
  readonly members: readonly number[];
}

export type Mixture = readonly TiedComponents[];

export const weightRowOf = ({ weights, weightRow }: Pick<TiedComponents, "weights" | "weightRow">): Matrix =>
  weightRow ?? Matrix.row(weights);

/** Groups the indices of components that have equal covariances. The groups are in order of first appearance. */
function indicesByCovariance(components: readonly Component[]): number[][] {
  const groups: number[][] = [];
  // Look a covariance up by object identity first, because thousands of samples share one object. Otherwise, compare
  // two matrices entry by entry only if their checksums agree.
  const byObject = new Map<Rows, number[]>();
  const byChecksum = new Map<number, number[][]>();
  const groupFor = (covariance: Rows): number[] => {
    const checksum = covariance.reduce((total, row) => row.reduce((part, entry) => 1.001 * part + entry, total), 0);
    const alike = byChecksum.get(checksum) ?? [];
    const known = alike.find(([first]) =>
      components[first].covariance.every((row, i) => row.every((entry, j) => entry === covariance[i][j])),
    );
    if (known) return known;
    groups.push([]);
    byChecksum.set(checksum, [...alike, groups[groups.length - 1]]);
    return groups[groups.length - 1];
  };
  components.forEach(({ covariance }, index) => {
    const group = byObject.get(covariance) ?? groupFor(covariance);
    byObject.set(covariance, group);
    group.push(index);
  });
  return groups;
}

/** Groups the components by covariance, and normalises their weights. */
export function mixtureOf(components: readonly Component[]): Mixture {
  const total = sum(components.map(({ weight }) => weight));
  return indicesByCovariance(components).map((members) => ({
    covariance: Matrix.fromRows(components[members[0]].covariance),
    means: Matrix.fromColumns(members.map((index) => components[index].mean)),
    weights: members.map((index) => components[index].weight / total),
    members,
  }));
}

/** The number of components. */
export const sizeOf = (mixture: Mixture): number => sum(mixture.map(({ members }) => members.length));

/** One value per component, in the order of the components. */
export function perComponent<Group extends TiedComponents, Value>(
  groups: readonly Group[],
  valueOf: (group: Group, column: number, groupIndex: number) => Value,
): Value[] {
  const values = new Array<Value>(sizeOf(groups));
  groups.forEach((group, g) => group.members.forEach((index, column) => (values[index] = valueOf(group, column, g))));
  return values;
}

export const weightsOf = (mixture: Mixture): number[] =>
  perComponent(mixture, ({ weights }, column) => weights[column]);

export function componentsOf(mixture: Mixture): Component[] {
  return perComponent(
    mixture.map((group) => ({ ...group, rows: group.covariance.toRows() })),
    ({ weights, means, rows }, column) => ({ weight: weights[column], mean: means.columnAt(column), covariance: rows }),
  );
}

export interface Moments {
  readonly mean: Matrix;
  readonly covariance: Matrix;
}

/** The mean and covariance of the whole mixture. */
export function momentsOf(mixture: Mixture): Moments {
  const partialMeans = mixture.map(({ means, weights }) => means.apply(weights));
  const mean = Matrix.column(
    weightedSum(
      partialMeans,
      partialMeans.map(() => 1),
    ),
  );
  let covariance = Matrix.zeros(mean.rows);
  for (const group of mixture) {
    const offsets = group.means.outerSum(mean.scale(-1));
    const weighted = Matrix.build(offsets.columns, offsets.rows, (j, i) => group.weights[j] * offsets.at(i, j));
    covariance = covariance.plus(group.covariance, sum(group.weights)).plus(offsets.times(weighted));
  }
  return { mean, covariance: covariance.symmetrised() };
}

/** Wraps a mean and a covariance as a mixture with a single component. */
export const asMixture = ({ mean, covariance }: Moments): Mixture => [
  { covariance, means: mean, weights: [1], members: [0] },
];

/** The distribution of `map` · X, where X is drawn from the mixture. */
export function mapMixture(mixture: Mixture, map: Matrix): Mixture {
  return mixture.map((group) => ({
    ...group,
    covariance: map.sandwich(group.covariance),
    means: map.times(group.means),
  }));
}

/** E[x_i² x_j²] about `centre`, by Isserlis' theorem in each component. */
export function fourthMoment(mixture: Mixture, centre: Vector, i: number, j: number): number {
  const terms = componentsOf(mixture).map(({ weight, mean, covariance: C }) => {
    const m = minus(mean, centre);
    return weight * ((C[i][i] + m[i] ** 2) * (C[j][j] + m[j] ** 2) + 2 * C[i][j] ** 2 + 4 * m[i] * m[j] * C[i][j]);
  });
  return sum(terms);
}
