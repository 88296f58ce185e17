import { expect, test } from "vitest";
import { randomProblem } from "../../test/support/random-problem.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { euler } from "../math/integrators/euler.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { sliceEnd, SpeedEstimate } from "../simulation/speed.ts";
import { draftParticles } from "./drafts.ts";

/** The particle counts of forty drafts on a simulated device, where each particle costs 1,000 operations. */
function draftsOn(speed, millisecondsFor) {
  const estimate = new SpeedEstimate(speed);
  let affordable;
  return Array.from({ length: 40 }, (_, frame) => {
    affordable = draftParticles(1000, estimate, affordable);
    const count = Math.min(affordable, 16_384);
    estimate.record(1000 * count, millisecondsFor(1000 * count, frame));
    return count;
  });
}

test("a fast device that is slow to report keeps all its particles", () => {
  expect(new Set(draftsOn({ costPerMillisecond: 2e7, latency: 30 }, () => 25))).toEqual(new Set([16_384]));
});

test("a device that is slower than thought gets fewer, and its count does not flicker", () => {
  const counts = draftsOn({ costPerMillisecond: 2e7, latency: 0 }, (cost, frame) => cost / (frame % 2 ? 8e4 : 1e5));
  expect(counts[0]).toBe(16_384);
  expect(new Set(counts.slice(10))).toEqual(new Set([8192]));
});

test("a browser that reports only every 100 ms still replays a run in one slice", () => {
  const estimate = new SpeedEstimate({ costPerMillisecond: 5e7, latency: 130 });
  for (let frame = 0; frame < 100; frame++) estimate.record(2 * 16_384 * 48, 103);
  expect(sliceEnd({ stepCost: 48, chunkSteps: 1024 }, 16_384, 0, 600, estimate)).toBe(600);
});

test.each([
  [4, true],
  [256, false],
])(
  "with 128 by 128 pairs and %i intervals, long steps are allowed only if their rows fit a buffer",
  (intervals, allowed) => {
    const [problem, { target }] = [1, 2].map((seed) => randomProblem(seed, { intervals, components: 128 }));
    const bridge = solveBridge({ ...problem, source: { kind: "mixture", ...target } });
    const table = new StepTable(bridge, euler, 4000, 0.5);
    expect(4 * intervals * table.shape.rowLength < 2 ** 27).toBe(allowed);
    expect(table.allowsLongSteps).toBe(allowed);
  },
);
