import { expect, test } from "vitest";
import { setNoise } from "../../../../test/support/edits.ts";
import { openTab } from "../../../../test/support/tab.ts";
import { writtenJson } from "../../../../test/support/written.ts";
import { removeComponent } from "../../../problem/edits/components.ts";
import { setHorizon, setIntervalCount } from "../../../problem/edits/intervals.ts";
import { PRESETS } from "../../../problem/presets/index.ts";

test("the selection stays within the problem through an edit", async () => {
  const tab = await openTab();
  tab.selectIntervals([1, 8, 9]);
  tab.selectPart("target", 1);
  tab.edit(setIntervalCount(3));
  tab.edit(removeComponent("target", 0));
  expect(tab.view()).toMatchObject({ intervals: [1, 2], component: 0 });
});

test("extending the selection toggles an interval, but never empties it", async () => {
  const tab = await openTab();
  const after = (k, extend) => (tab.selectInterval(k, extend), tab.view().intervals);
  expect([after(2), after(5, true), after(2, true), after(5, true)]).toEqual([[2], [2, 5], [5], [5]]);
});

test("the clock keeps its share of the horizon when that is stretched, and on undo", async () => {
  const tab = await openTab();
  tab.seek(0.25);
  tab.edit(setHorizon(4));
  expect(tab.useClock.getState().time).toBe(1);
  tab.undo();
  expect(tab.useClock.getState().time).toBe(0.25);
});

test.each(["e2-baseline", "e1-baseline", "h1-release"])("%s opens with no A, history or work of E1's", async (name) => {
  const tab = await openTab();
  tab.openPreset(PRESETS["e1-baseline"]());
  tab.pinCurrent();
  tab.edit(setNoise(2));
  tab.setProbe({ point: [1, 0], pinned: true });
  const work = tab.documentSignal();
  const problem = PRESETS[name]();
  tab.openPreset(problem);
  tab.undo();
  expect([tab.currentProblem(), tab.pinned(), tab.view().probe]).toEqual([problem, null, null]);
  expect(tab.view().axes[0]).toHaveLength(problem.protocol.intervals[0].nu.length);
  expect([work.aborted, tab.documentSignal().aborted]).toEqual([true, false]);
});

test("grading outlasts an edit of both ends, and ends between E1 and E2, which share a target", async () => {
  const tab = await openTab();
  tab.openPreset(PRESETS["e1-baseline"]());
  const { startGrading, useGrading } = await import("../../views/import/submission.ts");
  startGrading({ name: "mine.csv", dimension: 2, slices: [{ x: new Float64Array(2) }] });
  tab.edit(() => PRESETS.swirl());
  expect(useGrading.getState().submission).toBeDefined();
  tab.undo();
  tab.openPreset(PRESETS["e2-baseline"]());
  expect([useGrading.getState().submission, tab.view().layers.particles]).toEqual([undefined, true]);
});

test("a file that is still being read does not open over what was chosen after it", async () => {
  const tab = await openTab();
  const reading = tab.importFile("line.json", writtenJson(PRESETS.line()));
  tab.openPreset(PRESETS.swirl());
  await reading;
  expect([tab.currentProblem().name, tab.notices()]).toEqual(["Swirl", []]);
});
