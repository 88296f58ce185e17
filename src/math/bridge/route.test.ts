import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { forRandomCases, randomNumbers } from "../../../test/support/random-problem.ts";
import { Matrix } from "../linalg/matrix.ts";
import { plus, range, scaledIdentityRows, sum } from "../linalg/vector.ts";
import { solveBridge } from "./bridge.ts";
import { evaluate } from "./evaluate.ts";
import { mergeNearby } from "./merge.ts";
import { mixtureOf, momentsOf, sizeOf } from "./mixture.ts";
import { meanPaths } from "./route-paths.ts";
import { routeNodes } from "./route.ts";

test("the nodes span the horizon, and each mean path is the mean of the particles bound for its ending", () =>
  forRandomCases(({ problem, random }) => {
    const bridge = solveBridge(problem);
    const axes = Matrix.fromRows(range(2).map(() => random.vector(bridge.dimension)));
    const nodes = routeNodes(bridge.paperLeg, bridge.horizon, axes);
    expect([nodes[0].time, nodes.at(-1).time]).toEqual([0, bridge.horizon]);
    expect(sum(nodes.map(({ weight }) => weight))).toBeCloseTo(1, 12);

    const n = nodes.length >> 1;
    const { components } = evaluate(bridge, nodes[n].time, []).marginal;
    meanPaths(bridge.paperLeg, nodes).forEach((path, k) => {
      const own = components.filter((_, pair) => pair % bridge.paperLeg.targetCount === k);
      const total = sum(own.map(({ weight }) => weight));
      const mean = own.reduce(
        (all, part) => plus(all, part.mean, part.weight / total),
        Array(bridge.dimension).fill(0),
      );
      expectClose(path[n].mean, axes.times(Matrix.column(mean)), 1e-8, "mean");
    });
  }));

test("merging keeps a mixture's mean and covariance, in no more parts than are allowed", () => {
  const { vector, positive } = randomNumbers(3);
  const weights = range(300).map(() => positive());
  const components = weights.map((weight) => ({
    weight: weight / sum(weights),
    mean: vector(2),
    covariance: scaledIdentityRows(2, 0.01),
  }));
  const merged = mergeNearby(components, 0.1, 20);
  expect(sizeOf(merged)).toBeGreaterThan(4);
  expect(sizeOf(merged)).toBeLessThanOrEqual(20);
  const [kept, original] = [merged, mixtureOf(components)].map(momentsOf);
  expectClose(kept.mean, original.mean, 1e-12, "mean");
  expectClose(kept.covariance, original.covariance, 1e-12, "covariance");
});
