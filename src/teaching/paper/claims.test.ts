import { expect, test } from "vitest";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { momentsAt } from "../../math/bridge/marginal.ts";
import { euler } from "../../math/integrators/euler.ts";
import { heun } from "../../math/integrators/heun.ts";
import { minus, norm, sum } from "../../math/linalg/vector.ts";
import { corridorLossOf } from "../../math/metrics/corridor-loss.ts";
import { midlineAt } from "../../math/objective.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { weightedMoments } from "../../math/sampling/sample-statistics.ts";
import { alignStiffness } from "../../problem/edits/corridor.ts";
import { changeIntervals } from "../../problem/edits/intervals.ts";
import { h1Problem, h1Ramp } from "../../problem/presets/h1.ts";
import { runCorridor } from "./experiments.ts";
import { eulerBiasOf, pathGuideCosts } from "./guide-cost.ts";

const tableOf = (dimension, protocol, integrator = euler) =>
  new StepTable(solveBridge(h1Problem({ dimension, branches: 4, locals: 2, protocol })), integrator, 600);
const rampIn = (dimension) => (time) => h1Ramp(dimension, time);

test.each([
  ["e1", "0.63", [19, 49]],
  ["e2", "0.71", [21, 48]],
])("what the page says of %s is true", (name, start, inside) => {
  const { problems, history, ...result } = runCorridor(name);
  const { corridor } = problems[0].objective;
  const [baseline, learned] = problems.map((problem) => solveBridge(problem));
  const beta = [
    [0.2, 0],
    [0, 15],
  ];
  const grooved = alignStiffness(changeIntervals([...Array(10).keys()], () => ({ beta }))(problems[0]));
  expect(history[0].corridor.toFixed(2)).toBe(start);
  expect(history[0].corridor).toBeCloseTo(corridorLossOf(solveBridge(grooved), corridor), 10);
  expect(result.inside.map((share) => Math.round(100 * share))).toEqual(inside);

  const miss = (bridge) => norm(minus(momentsAt(bridge, 0.5).mean.toList(), midlineAt(corridor, 0.5).position));
  expect([miss(baseline) > 0.5, miss(learned) < 0.2]).toEqual([true, true]);
  const height = (bridge) => momentsAt(bridge, name === "e1" ? 0.5 : 0.12).covariance.at(1, 1);
  expect(height(learned)).toBeLessThan(0.6 * height(baseline));
});

test("Euler's bias in the guide cost is what its particles have over Heun's, on the same noise", () => {
  const paths = { count: 128, seed: 0, points: 30 };
  const [byEuler, byHeun] = [euler, heun].map((method) => pathGuideCosts(tableOf(16, "B0", method), rampIn(16), paths));
  const { mean, covariance } = weightedMoments(minus(byEuler, byHeun).map((excess) => [excess]));
  const standardError = Math.sqrt(covariance.value / paths.count);
  expect(mean.value).toBeGreaterThan(5 * standardError);
  expect(Math.abs(eulerBiasOf(tableOf(16, "B0"), rampIn(16)) - mean.value)).toBeLessThan(4 * standardError);
});

test("that bias grows with the dimension", () =>
  expect([4, 32].map((d) => eulerBiasOf(tableOf(d, "B0"), rampIn(d)).toFixed(3))).toEqual(["0.001", "0.016"]));

test("on one seed, the protocols' guide costs move almost as one", () => {
  const [first, ...others] = ["B0", "B1", "B2"].map((protocol) => pathGuideCosts(tableOf(8, protocol), rampIn(8)));
  for (const other of others) {
    const { covariance } = weightedMoments(first.map((cost, n) => [cost, other[n]]));
    expect(covariance.at(0, 1) / Math.sqrt(covariance.at(0, 0) * covariance.at(1, 1))).toBeGreaterThan(0.97);
    expect(sum(other)).not.toBe(sum(first));
  }
});
