import { solveBridge } from "../src/math/bridge/bridge.ts";
import { conditionalAt } from "../src/math/bridge/conditional.ts";
import { evaluate } from "../src/math/bridge/evaluate.ts";
import { marginalMoments } from "../src/math/bridge/marginal.ts";

/** What the float64 code says of a problem that the page exported. */
export const exactAt = (problem, time, points) => evaluate(solveBridge(problem), time, points);

export function exactMoments(problem, time) {
  const bridge = solveBridge(problem);
  const { mean, covariance } = marginalMoments(bridge, conditionalAt(bridge.cascade, time));
  return { mean: mean.toList(), deviation: covariance.diagonal().map(Math.sqrt) };
}
