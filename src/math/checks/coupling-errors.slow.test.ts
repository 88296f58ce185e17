import { expect, test } from "vitest";
import { failedTests, shuffledPairs, truePairs } from "../../../test/support/pairs.ts";
import { SUITE } from "../../problem/presets/suite.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { range } from "../linalg/vector.ts";

const legOf = (name) => solveBridge(SUITE.get(name).problem()).legs[0];

// Grading takes half a minute in 64 dimensions, so only the problem with the weakest coupling is tested in that
// dimension.
const GRADED = [...SUITE].flatMap(([name, { dimension, kappa }]) =>
  kappa <= 1 && (dimension < 64 || name === "sb-corridor-64d-1") ? name : [],
);

test.each(GRADED)("on %s, 2,000 true pairs pass and 2,000 shuffled pairs fail", (name) => {
  const leg = legOf(name);
  expect(failedTests(leg, truePairs(leg, 2000, 1))).toEqual([]);
  expect(failedTests(leg, shuffledPairs(leg, 2000, 1))).toContain("crossCovariance");
});

test("true pairs fail less than two times in a hundred, with and without repeated starts", () => {
  const legs = ["sb-free-2d-0.1", "sb-corridor-2d-1", "sb-swirl-2d-10"].map(legOf);
  const verdicts = range(600).map((seed) => {
    const leg = legs[seed % 3];
    return failedTests(leg, truePairs(leg, seed % 2 ? 20 : 60, seed, seed % 4 < 2 ? 1 : 10));
  });
  // The true failure rate is below 0.5%, and its standard error here is 0.29%. So 2% is at least five standard errors
  // above it.
  expect(verdicts.filter((failed) => failed.length > 0).length / verdicts.length).toBeLessThan(0.02);
});
