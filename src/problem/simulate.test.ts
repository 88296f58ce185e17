import { expect, test } from "vitest";
import { solveBridge } from "../math/bridge/bridge.ts";
import { PRESETS } from "./presets/index.ts";
import { DEFAULT_SIMULATION } from "./problem.ts";
import { simulationEvents } from "./simulate.ts";

test("progress counts the steps that are replayed, and so only rises", () => {
  const bridge = solveBridge(PRESETS["e1-baseline"]());
  const events = [...simulationEvents(bridge, { ...DEFAULT_SIMULATION, particles: 2 }, [1, 0.5, 0.5, 1])];
  expect(events.flatMap(({ progress }) => progress ?? [])).toEqual([0.5, 0.75, 1]);
});
