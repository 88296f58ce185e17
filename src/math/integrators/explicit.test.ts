import { expect, test } from "vitest";
import { adamsBashforth } from "../../../test/support/adams-bashforth.ts";
import { expectClose } from "../../../test/support/close.ts";
import { coupledProblem, randomProblem } from "../../../test/support/random-problem.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { evaluate } from "../bridge/evaluate.ts";
import { ownStartProcess } from "../fields/own-start.ts";
import { plus } from "../linalg/vector.ts";
import { Cloud } from "../particles/cloud.ts";
import { StepTable } from "../particles/step-table.ts";
import { exact } from "./exact.ts";
import { heun } from "./heun.ts";

test("a method's memory belongs to its particle, across batches, looks between steps and a replay", () => {
  const bridge = solveBridge(coupledProblem(1, { intervals: 1 }));
  const table = new StepTable(bridge, adamsBashforth, 10, 0);
  const { times } = table.grid;
  const cloud = new Cloud(table, { seed: 2, count: 300 });
  const slopesAt = (step, points) => evaluate(bridge, times[step], points).velocity;
  let points = cloud.pointsAt(0);
  let before = slopesAt(0, points);
  for (const step of [0, 1, 2, 3]) {
    const slopes = slopesAt(step, points);
    points = points.map((x, i) => plus(plus(x, slopes[i], 1.5 * times[1]), before[i], -0.5 * times[1]));
    before = slopes;
  }
  for (const steps of [6, 1, 1.5, 2.5, 3]) cloud.positionsAt(steps * times[1]);
  // The tolerance allows for the pairs that the kernels leave out, whose total weight is up to 10⁻⁹.
  expectClose(cloud.pointsAt(times[4]), points, 1e-7);
});

test("Heun's method takes the same paths on either field where the two are the same function, from one point", () => {
  const bridge = solveBridge(randomProblem(3));
  const summed = new StepTable(bridge, heun, 200);
  const { exactStart } = summed.process;
  const own = new StepTable(bridge, heun, 200, { ...ownStartProcess(bridge), exactStart });
  expect(own.scheme.shader).not.toEqual(summed.scheme.shader);
  const [first, second] = [own, summed].map((table) => new Cloud(table, { seed: 4, count: 16 }).positionsAt(1));
  expectClose(first, second, 1e-7);
});

test("a process that cannot be followed in the way asked for is refused", () => {
  const bridge = solveBridge(coupledProblem(5));
  expect(() => ownStartProcess(bridge)).toThrow("one leg and the independent coupling");
  expect(() => new StepTable(bridge, exact, 10, 0.5)).toThrow("only at a stochasticity of 1");
});
