import { expect, test } from "vitest";
import { evaluate, InputError, learn, readProblem, simulate, solve, writeProblem } from "./index.ts";
import { encodeProblem } from "./problem/decode.ts";
import { PRESETS } from "./problem/presets/index.ts";

const problem = encodeProblem(PRESETS["e1-baseline"]());
const bridge = solve(problem);
const TABLE = "0,0\n1,0\n0,1\n2,3";

test.each([
  [() => readProblem(problem), /^input is neither text nor bytes/],
  [() => readProblem(TABLE, { as: "start" }), /^options\.as is the text "start"\. Write "target" or "source"/],
  [() => readProblem(TABLE, { components: 1.5 }), /^options\.components is 1\.5/],
  [() => readProblem(TABLE, { into: { problem } }), /^options\.into is not a problem/],
  [() => writeProblem({ ...problem, source: { kind: "point", position: [NaN, 0] } }), /position\[0\] is NaN/],
  [() => solve(readProblem(TABLE)), /^problem is not a problem\. Pass the `problem` field/],
  [() => simulate(bridge, { particle: 3 }), /^options\.particle is not known\. Choose from .*particles/],
  [() => simulate(bridge, { times: 0.5 }), /^options\.times is 0\.5\. Write a list/],
  [() => simulate(bridge, null), /^options is not an object/],
  [() => learn(problem, { optimiser: "adam" }), /^settings\.optimiser is not known/],
  [() => learn(problem, { rate: -1 }), /^settings\.rate is -1/],
])("a bad argument is refused: %s", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test("what simulate returns can be evaluated, and an undefined option takes its default", () => {
  const { t, x } = simulate(bridge, { particles: 1, times: Float64Array.of(0.5), steps: undefined });
  expect(x).toEqual(simulate(bridge, { particles: 1, times: [0.5], steps: 600 }).x);
  expect(evaluate(bridge, t[0], x)).toEqual(evaluate(bridge, 0.5, [[...x[0]]]));
});

test("an option that has no effect is noted", () => {
  const unused = (options) =>
    readProblem(TABLE, { components: 1, ...options }).notes.some((note) => /not used/.test(note));
  expect([unused({ into: problem }), unused({ into: problem, as: "target" })]).toEqual([true, false]);
  expect(learn(problem, { iterations: 1 }).notes).toEqual([expect.stringMatching(/^L-BFGS runs to convergence/)]);
  expect(learn(problem, { optimizer: "adam", iterations: 1 }).notes).toEqual([]);
  expect(
    learn(encodeProblem(PRESETS["obstacle-course"]()), { optimizer: "adam", iterations: 1, parameters: "paper" }).notes,
  ).toEqual(
    [/need a corridor/, /^Obstacle 1: .*no limit is set/, /^Obstacle 2: /].map((note) => expect.stringMatching(note)),
  );
});
