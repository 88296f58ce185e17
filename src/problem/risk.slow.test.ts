/** Learning must keep whole paths out of the obstacles, so these tests simulate paths and count how many enter. */

import { expect, test } from "vitest";
import { sharesEntering } from "../../test/support/entries.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { momentsAt } from "../math/bridge/marginal.ts";
import { largest, linspace } from "../math/linalg/vector.ts";
import { addAim } from "./edits/aims.ts";
import { drawCorridor } from "./edits/corridor.ts";
import { setLearning } from "./edits/edit.ts";
import { changeIntervals } from "./edits/intervals.ts";
import { addMomentum } from "./edits/momentum.ts";
import { addObstacle, setEveryRisk, setPlane } from "./edits/obstacles.ts";
import { learnerFor } from "./learning.ts";
import { blankProblem } from "./presets/build.ts";
import { PRESETS } from "./presets/index.ts";
import { riskVerdictsAfterLearning } from "./risk-verdicts.ts";
import { notesAfterLearning } from "./verdicts.ts";

const PATHS = 4096;
const learned = (problem) => ({ ...problem, protocol: learnerFor(problem).finish().bestProtocol });
const heightsOf = (problem) => linspace(0, 1, 41).map((time) => momentsAt(solveBridge(problem), time).mean.at(1, 0));

const blocked = addObstacle([1.5, 0], 0.2, 0.05)(blankProblem(2));
const straight = drawCorridor([
  [0, 0],
  [3, 0],
])(blocked);
const arch = drawCorridor([
  [0, 0],
  [0.7, 0.55],
  [1.5, 0.78],
  [2.3, 0.55],
  [3, 0],
])(blankProblem(2));
/** Learns to follow the arched corridor first, and then puts an obstacle on the arch. */
const withBlockedArch = (problem) => addObstacle([1.5, 0.75], 0.1, 0.05)(learned(problem));
const arched = withBlockedArch(arch);
const throughIt = changeIntervals([0, 1, 2, 3, 4], ({ nu }) => ({ nu: nu.with(1, 0) }))(PRESETS.swarm());

test.each([
  ["an obstacle alone", blocked],
  ["an obstacle on a straight corridor", straight],
  ["an obstacle on an arched corridor", arched],
  ["the same at a risk of 1%", setEveryRisk(0.01)(arched)],
  ["a slalom", setEveryRisk(0.05)(PRESETS["obstacle-course"]())],
  [
    "a corridor and an obstacle in another plane of three dimensions",
    setPlane([0, 2])({ ...blankProblem(3), objective: straight.objective }),
  ],
  ["an arched corridor, with momentum", withBlockedArch(addMomentum(arch))],
  ["a swarm", throughIt],
  ["a swarm and two obstacles", addObstacle([1.2, 1.6], 0.3, 0.05)(PRESETS.swarm())],
])("with %s, few enough paths enter after learning, and the detour is not needlessly safe", (_, problem) => {
  const { risk } = problem.objective.obstacles[0];
  expect(largest(sharesEntering(problem, 1000, 256))).toBeGreaterThan(0.4);
  const result = learned(problem);
  const worst = largest(sharesEntering(result, 4000, PATHS));
  expect(worst).toBeLessThan(risk + 2 * Math.sqrt(risk / PATHS));
  expect(worst).toBeGreaterThan(risk / 3);
  expect(riskVerdictsAfterLearning(problem, result.protocol).every(({ isMet }) => isMet)).toBe(true);
});

test("a detour is about as wide as the obstacle and three standard deviations of the narrowest cloud", () => {
  const narrowest = Math.sqrt(1 / (2 * Math.sqrt(straight.learning.maxStiffness)));
  expect(largest(heightsOf(learned(straight)).map(Math.abs))).toBeLessThan(0.4 + 3.3 * narrowest);
});

test("the cloud takes the open side, although it begins nearer to the blocked one", () => {
  const problem = addObstacle([1.5, 1.3], 0.4, 0.05)(addObstacle([1.5, -0.1], 0.2, 0.05)(blankProblem(2)));
  expect(heightsOf(learned(problem))[20]).toBeLessThan(-0.5);
});

test("an obstacle that covers the target does not bend the route", () => {
  const problem = addObstacle([3, 0], 0.6, 0.05)(blankProblem(2));
  expect(largest(heightsOf(learned(problem)).map(Math.abs))).toBeLessThan(0.01);
});

test.each([
  [
    "a target in the obstacle",
    addObstacle([3, 0], 0.2, 0.05)(blankProblem(2)),
    /risk limit of obstacle 1 is not met.* The target itself puts/,
  ],
  [
    "guides that cannot move",
    setLearning({ guideReach: 0.2 })(blocked),
    /risk limit of obstacle 1 is not met.*Farthest move of a guide.*learning.guideReach/,
  ],
  [
    "a tight risk and guide points at their bound",
    setEveryRisk(0.025)(PRESETS["obstacle-course"]()),
    /is not met.*learning.guideReach/,
  ],
  [
    "an overwhelming aim",
    addAim({ kind: "pass", time: 0.5, weight: 1e7, position: [1.5, 0] })(blocked),
    /risk limit of obstacle 1 is not met.*conflicts with “Aim 1/,
  ],
  [
    "an overwhelming corridor",
    setLearning({ corridorWeight: 1e7 })(straight),
    /risk limit of obstacle 1 is not met.*conflicts with “Corridor”/,
  ],
  [
    "no stated risk",
    addObstacle([1.5, 0], 0.2)(blankProblem(2)),
    /^Obstacle 1: [\d.]+% of 4,096 paths enter it, and no limit is set/,
  ],
])("with %s, learning says so", (_, problem, note) =>
  expect(notesAfterLearning(problem, learned(problem).protocol).join("\n")).toMatch(note),
);
