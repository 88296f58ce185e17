import { expect, test } from "vitest";
import { coupledProblem, randomProblem } from "../../../test/support/random-problem.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { instantAt } from "../bridge/instant.ts";
import { agreementOf } from "../checks/agreement.ts";
import { Matrix } from "../linalg/matrix.ts";
import { largest } from "../linalg/vector.ts";
import { marginalDraws } from "./marginal-draws.ts";

const scoresOf = (bridge, time, points, axes) => {
  const { means, covariances, weights } = agreementOf(bridge, time, points, axes);
  return [...means, ...covariances, ...weights].map(
    (line) => Math.abs(line.measured - line.exact) / line.standardError,
  );
};

test.each([
  ["a point", randomProblem(1, { dimension: 3 })],
  ["samples", randomProblem(2, { dimension: 3, source: "samples" })],
  ["a mixture", randomProblem(3, { dimension: 3, source: "mixture" })],
  ["a matched waypoint", coupledProblem(4, { dimension: 3, shares: [0.45] })],
])("draws have the exact marginal, and a projection of them is that of the plane: %s", (_, problem) => {
  const bridge = solveBridge(problem);
  const whole = Matrix.identity(3);
  const plane = Matrix.fromRows([
    [0.6, 0.8, 0],
    [0, 0, 1],
  ]);
  for (const time of [0.2, 0.7].map((share) => share * bridge.horizon)) {
    const points = marginalDraws(instantAt(bridge, time), whole, 8000, 1);
    expect(largest(scoresOf(bridge, time, points, whole))).toBeLessThan(4);
    expect(largest(scoresOf(bridge, time + 0.2 * bridge.horizon, points, whole))).toBeGreaterThan(8);
    // Embed the projected draws in the full space. Only their moments within the plane can be right, and those are the
    // first five scores (two means and three covariances).
    const flat = marginalDraws(instantAt(bridge, time), plane, 8000, 1).map((point) => plane.T.apply(point));
    expect(largest(scoresOf(bridge, time, flat, plane).slice(0, 5))).toBeLessThan(4);
  }
});
