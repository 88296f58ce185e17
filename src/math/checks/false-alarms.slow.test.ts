import { expect, test } from "vitest";
import { RIGHT_AND_WRONG, TARGETS, verdictOn } from "../../../test/support/submissions.ts";
import { range } from "../linalg/vector.ts";

const SEEDS = 250;

test("perfect samples fail less than one time in a hundred", () => {
  const [{ draw }] = RIGHT_AND_WRONG;
  const verdicts = Object.keys(TARGETS).flatMap((target, n) =>
    range(SEEDS).map((seed) => verdictOn(target, draw, [20, 40, 80][seed % 3], n * SEEDS + seed)),
  );
  // The true failure rate is below 0.3%, and its standard error here is 0.17%. So 1% is at least four standard errors
  // above it.
  expect(verdicts.filter((failed) => failed.length > 0).length / verdicts.length).toBeLessThan(0.01);
});
