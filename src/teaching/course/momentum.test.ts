import { expect } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { sharesEntering } from "../../../test/support/entries.ts";
import { fieldsAt, holding, isFalling, isRising, measure, passes, slid } from "../../../test/support/lessons.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { momentsAt } from "../../math/bridge/marginal.ts";
import { changeComponent } from "../../problem/edits/components.ts";
import { setHorizon } from "../../problem/edits/intervals.ts";

const meanAt = (problem, time) => momentsAt(solveBridge(problem), time).mean.toList();

holding("momentum", ({ says, answers, start, challenge, solution }) => {
  const forces = [0.001, 0.25, 0.5, 0.75, 0.99].map((time) => fieldsAt(start, time, meanAt(start, time)).control[0][3]);
  expect([isFalling(forces), forces[0] > 0, forces[3] < 0]).toEqual([true, true, true]);
  expectClose(forces[2], 0, 1e-9);
  answers("At the very start");

  const effortOfChange = (horizon) => {
    const [changing, staying] = [2, 0].map((y) =>
      measure(
        changeComponent("target", 0, { mean: [6 * horizon, y, 6, 0] })(setHorizon(horizon)(start)),
        "controlEffort",
      ),
    );
    return changing - staying;
  };
  says(
    `takes ${Number((effortOfChange(0.5) / effortOfChange(1)).toFixed(5))} times the effort`,
    `at about ${solution[0]}`,
  );

  const tried = [0.3, solution[0], 0.5, 0.6].map((release) => slid(challenge, release));
  expect(tried.map((problem) => passes(challenge, problem))).toEqual([false, true, false, false]);
  expect(isRising(tried.map((problem) => measure(problem, "controlEffort")))).toBe(true);
  expect(sharesEntering(tried[1], 2000, 512)[0]).toBeLessThan(0.05);
  expect(meanAt(tried[1], solution[0])[0]).toBeLessThan(challenge.setup.problem.objective.obstacles[0].position[0]);
});
