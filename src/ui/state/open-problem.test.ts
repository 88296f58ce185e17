import { expect, test } from "vitest";
import { noiseOf, setNoise } from "../../../test/support/edits.ts";
import { openTab } from "../../../test/support/tab.ts";
import { removeComponent } from "../../problem/edits/components.ts";
import { setHorizon, setIntervalCount } from "../../problem/edits/intervals.ts";
import { PRESETS } from "../../problem/presets/index.ts";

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

test("another dimension gets its own plane and unpins A, and undo brings both back", async () => {
  const tab = await openTab();
  tab.pinCurrent();
  const { pinned, axes } = tab.view();
  tab.openProblem(PRESETS["h1-release"]());
  expect([tab.view().pinned, tab.view().axes[0].length]).toEqual([null, 16]);
  expect(tab.notices()).toMatchObject([{ title: expect.stringContaining("another dimension") }]);
  tab.undo();
  expect(tab.view()).toMatchObject({ pinned, axes });
});

test("swapping A and B is one step, which undo and redo carry A through", async () => {
  const tab = await openTab();
  tab.pinCurrent();
  tab.edit(setNoise(2));
  const after = (action) => (action(), [tab.view().pinned, tab.currentProblem()].map(noiseOf));
  expect([tab.swapWithPinned, tab.undo, tab.redo].map(after)).toEqual([
    [2, 1],
    [1, 2],
    [2, 1],
  ]);
});

test("unpinning offers A back only if undo would not soon lead to it", async () => {
  const tab = await openTab();
  tab.pinCurrent();
  tab.unpin();
  expect(tab.notices()).toEqual([]);
  tab.pinCurrent();
  for (const kappa of [2, 3, 4]) tab.edit(setNoise(kappa));
  tab.unpin();
  tab.notices()[0].action.run();
  expect(noiseOf(tab.view().pinned)).toBe(1);
});
