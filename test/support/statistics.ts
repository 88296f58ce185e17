import { legAt } from "../../src/math/bridge/cascade.ts";
import { responsibilitiesOf } from "../../src/math/bridge/density.ts";
import { marginalAt } from "../../src/math/bridge/marginal.ts";
import { momentsOf, weightsOf } from "../../src/math/bridge/mixture.ts";
import { range, rowsOf } from "../../src/math/linalg/vector.ts";

/** How many standard errors the average of `values` lies from `expected`. */
export function standardScore(values, expected) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1);
  return Math.abs(mean - expected) / Math.sqrt(variance / values.length);
}

/** The largest standard score among the particles' means, covariances and mode weights. */
export function worstScore(bridge, time, positions) {
  const { dimension } = bridge;
  const { target, targetCount, start, coupling } = legAt(bridge, time);
  const marginal = marginalAt(bridge, time);
  const { mean, covariance } = momentsOf(marginal);
  const points = rowsOf(positions, dimension);
  const offsets = points.map((point) => point.map((value, i) => value - mean.toList()[i]));
  const responsibilities = points.map(responsibilitiesOf(marginal, targetCount));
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
  // At the start of an independent leg the responsibilities are the weights everywhere, and have no scatter. Nor has a weight of 0 or 1.
  const weights =
    targetCount === 1 || (time === start && coupling === "independent")
      ? []
      : weightsOf(target).map((weight, k) =>
          weight % 1 === 0
            ? 0
            : standardScore(
                responsibilities.map((row) => row[k]),
                weight,
              ),
        );
  return Math.max(...means, ...covariances, ...weights);
}
