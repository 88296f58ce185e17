import { describe, expect, test } from "vitest";
import { expectAnswer, expectClose } from "../../../test/support/close.ts";
import { randomProblem } from "../../../test/support/random-problem.ts";
import { vectorAnswers, vectorNames, vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "./bridge.ts";
import { evaluate } from "./evaluate.ts";

test("all twelve reference problems are present", () => expect(vectorNames).toHaveLength(12));

test.each(vectorNames)("meets the 80-digit answers for %s", (name) => {
  const bridge = solveBridge(vectorProblem(name));
  for (const answer of vectorAnswers(name)) expectAnswer(evaluate(bridge, answer.t, answer.points), answer);
});

describe("at the start", () => {
  test("the control off the source is the limit of later controls", () => {
    const bridge = solveBridge(randomProblem(1));
    const [now, soon] = [0, 1e-13].map((t) => evaluate(bridge, t, [[0.7, -2]]));
    expectClose(soon.control, now.control, 1e-10);
    expectClose(soon.responsibilities, now.responsibilities, 1e-10);
  });

  test("samples give no field", () => {
    const bridge = solveBridge(randomProblem(1, { source: "samples" }));
    const undefinedHere = { score: null, logDensity: null, control: null, responsibilities: null, lookUp: null };
    expect(evaluate(bridge, 0, [[0, 0]])).toMatchObject(undefinedHere);
    expect(evaluate(bridge, 0, [])).toMatchObject({ control: [], responsibilities: [], lookUp: [], score: null });
  });
});

test("a zero weight keeps its place and has no responsibility", () => {
  const problem = randomProblem(2);
  const [first, second, third] = problem.target.components;
  const withZero = solveBridge({ ...problem, target: { components: [first, { ...second, weight: 0 }, third] } });
  const without = solveBridge({ ...problem, target: { components: [first, third] } });
  for (const t of [0, 0.2, withZero.horizon]) {
    const [kept, dropped] = [withZero, without].map((bridge) => evaluate(bridge, t, [second.mean]));
    expect(kept.responsibilities[0][1]).toBe(0);
    expectClose(kept.control, dropped.control, 1e-12);
  }
});
