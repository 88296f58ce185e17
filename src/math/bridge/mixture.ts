import { Matrix } from "../linalg/matrix.ts";
import { sum, weightedSum, type Rows } from "../linalg/vector.ts";
import type { Component } from "../model.ts";

/** Gaussians with one covariance. They share every matrix that is derived from it. */
export interface Family {
  readonly covariance: Matrix;
  /** One column per member. */
  readonly means: Matrix;
  /** Normalised over the whole mixture. */
  readonly weights: readonly number[];
  /** Each member's place in the mixture's list of components. */
  readonly members: readonly number[];
}

export type Mixture = readonly Family[];

export function mixtureOf(components: readonly Component[]): Mixture {
  const total = sum(components.map(({ weight }) => weight));
  const keys = new Map<Rows, string>();
  const groups = new Map<string, number[]>();
  components.forEach(({ covariance }, index) => {
    // Thousands of samples share one covariance object, which is then spelt out once.
    const key = keys.get(covariance) ?? covariance.join();
    keys.set(covariance, key);
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  });
  return [...groups.values()].map((members) => ({
    covariance: Matrix.fromRows(components[members[0]].covariance),
    means: Matrix.fromColumns(members.map((index) => components[index].mean)),
    weights: members.map((index) => components[index].weight / total),
    members,
  }));
}

export const sizeOf = (mixture: Mixture): number => sum(mixture.map(({ members }) => members.length));

/** One value per component, in the order of the components. */
export function perComponent<Kin extends Family, Value>(
  families: readonly Kin[],
  valueOf: (family: Kin, column: number) => Value,
): Value[] {
  const values = new Array<Value>(sizeOf(families));
  for (const family of families) family.members.forEach((index, column) => (values[index] = valueOf(family, column)));
  return values;
}

export const weightsOf = (mixture: Mixture): number[] =>
  perComponent(mixture, ({ weights }, column) => weights[column]);

export function componentsOf(mixture: Mixture): Component[] {
  return perComponent(
    mixture.map((family) => ({ ...family, rows: family.covariance.toRows() })),
    ({ weights, means, rows }, column) => ({ weight: weights[column], mean: means.columnAt(column), covariance: rows }),
  );
}

export interface Moments {
  readonly mean: Matrix;
  readonly covariance: Matrix;
}

export function momentsOf(mixture: Mixture): Moments {
  const partialMeans = mixture.map(({ means, weights }) => means.apply(weights));
  const mean = Matrix.column(
    weightedSum(
      partialMeans,
      partialMeans.map(() => 1),
    ),
  );
  let covariance = Matrix.zeros(mean.rows);
  for (const family of mixture) {
    const offsets = family.means.plusEach(mean.scale(-1));
    const weighted = Matrix.build(offsets.columns, offsets.rows, (j, i) => family.weights[j] * offsets.at(i, j));
    covariance = covariance.plus(family.covariance, sum(family.weights)).plus(offsets.times(weighted));
  }
  return { mean, covariance: covariance.symmetrised() };
}

/** The law of `map` · X. */
export function mapMixture(mixture: Mixture, map: Matrix): Mixture {
  return mixture.map((family) => ({
    ...family,
    covariance: map.sandwich(family.covariance),
    means: map.times(family.means),
  }));
}
