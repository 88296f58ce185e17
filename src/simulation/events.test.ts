import { expect, test } from "vitest";
import { solveBridge } from "../math/bridge/bridge.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { DEFAULT_SIMULATION } from "../problem/problem.ts";
import { stepTableFor } from "../problem/step-table.ts";
import { scheduleOf, simulationEvents } from "./events.ts";

const bridge = solveBridge(PRESETS["e1-baseline"]());
const simulation = { ...DEFAULT_SIMULATION, particles: 2 };
const table = stepTableFor(bridge, simulation);
const tasksAt = (costPerMillisecond, times) => [
  ...scheduleOf(table, simulation, times, { costPerMillisecond, latency: 0 }),
];

test("progress counts the steps that are replayed, and so only rises", () => {
  expect(tasksAt(1e9, [1, 0.5, 0.5, 1]).map(({ t, from, to, progress }) => t ?? [from, to, progress])).toEqual([
    [0, 600, 0.5],
    1,
    [0, 300, 0.75],
    0.5,
    0.5,
    [300, 600, 1],
    1,
  ]);
});

test("a slower device gets shorter slices, down to one step", () => {
  const costOfStep = simulation.particles * table.stepCost;
  const [fast, slow, crawling] = [costOfStep, costOfStep / 2, costOfStep / 1e6].map(
    (speed) => tasksAt(speed, [1])[0].to,
  );
  expect([fast, crawling]).toEqual([2 * slow, 1]);
});

test("the positions at a time do not depend on the times before it", () => {
  const positionsAt = (times) =>
    [...simulationEvents(table, simulation, times)]
      .filter(({ positions }) => positions)
      .map(({ positions }) => positions);
  const [early, late] = positionsAt([0.2501, 1]);
  expect(positionsAt([1, 0.2501, 0, 1])).toEqual([late, early, expect.anything(), late]);
  expect(early).not.toEqual(late);
});
