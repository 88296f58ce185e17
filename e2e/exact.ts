import { solveBridge } from "../src/math/bridge/bridge.ts";
import { evaluate } from "../src/math/bridge/evaluate.ts";
import { momentsAt } from "../src/math/bridge/marginal.ts";
import { decodeProblem } from "../src/problem/decode.ts";

/** What the float64 code says of a problem that the page exported. */
export const exactAt = (problem, time, points) => evaluate(solveBridge(decodeProblem(problem)), time, points);

export function exactMoments(problem, time) {
  const bridge = solveBridge(decodeProblem(problem));
  const { mean, covariance } = momentsAt(bridge, time);
  return { mean: mean.toList(), deviation: covariance.diagonal().map(Math.sqrt) };
}
