import { posteriorOf } from "../../src/math/bridge/density.ts";
import { marginalAt } from "../../src/math/bridge/marginal.ts";
import { momentsOf } from "../../src/math/bridge/mixture.ts";
import { range, rowsOf } from "../../src/math/linalg/vector.ts";

/** How many standard errors the average of `values` lies from `expected`. */
export function standardScore(values, expected) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1);
  return Math.abs(mean - expected) / Math.sqrt(variance / values.length);
}

/** The largest standard score among the particles' means, covariances and mode weights. */
export function worstScore(bridge, time, positions) {
  const { dimension, targetCount } = bridge;
  const marginal = marginalAt(bridge, time);
  const { mean, covariance } = momentsOf(marginal);
  const points = rowsOf(positions, dimension);
  const offsets = points.map((point) => point.map((value, i) => value - mean.toList()[i]));
  const responsibilities = points.map(posteriorOf(marginal)).map((posterior) => posterior.responsibilities);
  const means = range(dimension).map((i) =>
    standardScore(
      offsets.map((x) => x[i]),
      0,
    ),
  );
  const covariances = range(dimension).flatMap((i) =>
    range(i + 1).map((j) =>
      standardScore(
        offsets.map((x) => x[i] * x[j]),
        covariance.at(i, j),
      ),
    ),
  );
  const weights = bridge.target.flatMap(({ members, weights }) =>
    members.map((k, column) => {
      const chances = responsibilities.map((row) =>
        row.reduce((total, share, pair) => total + (pair % targetCount === k ? share : 0), 0),
      );
      return standardScore(chances, weights[column]);
    }),
  );
  return Math.max(...means, ...covariances, ...weights);
}
