import { expect, test } from "vitest";
import { RIGHT_AND_WRONG, TARGETS, verdictOn } from "../../../test/support/submissions.ts";
import { range } from "../linalg/vector.ts";

const SEEDS = 250;

test("perfect samples fail less than one time in a hundred", () => {
  const [{ draw }] = RIGHT_AND_WRONG;
  const verdicts = Object.keys(TARGETS).flatMap((target, n) =>
    range(SEEDS).map((seed) => verdictOn(target, draw, [20, 40, 80][seed % 3], n * SEEDS + seed)),
  );
  // The rate is below 0.3%, whose standard error here is 0.17%. So this bound lies at least four of those above it.
  expect(verdicts.filter((failed) => failed.length > 0).length / verdicts.length).toBeLessThan(0.01);
});
