import { expect, test } from "vitest";
import { frameOf } from "../../../test/support/frames.ts";
import { changeIntervals } from "../../problem/edits/intervals.ts";
import { e1Baseline } from "../../problem/presets/e1.ts";
import { CpuRenderWorker } from "./cpu-render-worker.ts";

test("an uncontrolled process that has left float64 is not drawn", () => {
  const problem = changeIntervals([4], () => ({
    sigma: [
      [1e6, 0],
      [0, 1e6],
    ],
  }))(e1Baseline());
  const worker = new CpuRenderWorker();
  worker.load({ problem, integrator: "exact", steps: 10, seed: 0 });
  const drawnAt = (time) =>
    worker.draw(frameOf(problem, time, { layers: { uncontrolled: true } })).annotations.uncontrolled;
  expect(drawnAt(0.3).covariance[0][0]).toBeCloseTo(0.3, 12);
  expect(drawnAt(0.8)).toBeUndefined();
});
