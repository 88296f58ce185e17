import fc from "fast-check";
import { expect, test } from "vitest";
import { noiseOf, setNoise } from "../../../../test/support/edits.ts";
import { openTab } from "../../../../test/support/tab.ts";
import { clamp } from "../../../math/linalg/vector.ts";
import { encodeProblem } from "../../../problem/decode.ts";
import { rename, setDescription, setSimulation } from "../../../problem/edits/edit.ts";
import { PRESETS } from "../../../problem/presets/index.ts";

test("a gesture is one step of the history, however many previews it has", async () => {
  const tab = await openTab();
  const before = tab.currentProblem();
  const drag = { quick: true };
  for (const kappa of [2, 3, 4]) tab.preview(drag, setNoise(kappa));
  expect(tab.useDocument.getState()).toMatchObject({
    draft: true,
    history: { past: [], present: { problem: before } },
  });
  tab.commit(drag);
  expect(tab.useDocument.getState().draft).toBe(false);
  tab.undo();
  expect(tab.currentProblem()).toBe(before);
  tab.redo();
  expect(noiseOf(tab.currentProblem())).toBe(4);
});

test("each preview starts from the problem as it was before the gesture", async () => {
  const tab = await openTab();
  const drag = { quick: true };
  const doubled = (problem) => setNoise(2 * noiseOf(problem))(problem);
  for (let move = 0; move < 3; move++) tab.preview(drag, doubled);
  expect(noiseOf(tab.currentProblem())).toBe(1.2);
});

test("a cancelled gesture, and one that ends where it began, leave no step and keep the redo", async () => {
  const tab = await openTab();
  tab.edit(setNoise(5));
  tab.undo();
  const cancelled = { quick: true };
  const idle = { quick: true };
  tab.preview(cancelled, setNoise(2));
  tab.cancel(cancelled);
  tab.preview(idle, setNoise(0.6));
  tab.commit(idle);
  expect(tab.useDocument.getState().history.past).toEqual([]);
  tab.redo();
  expect(noiseOf(tab.currentProblem())).toBe(5);
});

test("a second gesture commits the first, which can then neither end nor cancel it", async () => {
  const tab = await openTab();
  const first = { quick: false };
  const second = { quick: true };
  tab.preview(first, setNoise(2));
  tab.preview(second, setNoise(3));
  tab.cancel(first);
  tab.commit(first);
  expect(tab.useDocument.getState().gesture).toBe(second);
  tab.undo();
  expect(noiseOf(tab.currentProblem())).toBe(2);
});

test("the history keeps the last 200 steps", async () => {
  const tab = await openTab();
  for (let kappa = 2; kappa <= 251; kappa++) tab.edit(setNoise(kappa));
  for (let step = 0; step < 250; step++) tab.undo();
  expect(noiseOf(tab.currentProblem())).toBe(51);
});

test("any run of edits, undos and redos acts as a list with a cursor", async () => {
  const tab = await openTab();
  const property = fc.property(fc.array(fc.constantFrom("edit", "undo", "redo"), { size: "medium" }), (actions) => {
    tab.openProblem(setNoise(1)(tab.currentProblem()));
    let values = [1];
    let cursor = 0;
    actions.forEach((action, n) => {
      tab[action](setNoise(n + 2));
      if (action === "edit") values = [...values.slice(0, ++cursor), n + 2];
      else cursor = clamp(cursor + (action === "undo" ? -1 : 1), 0, values.length - 1);
      expect(noiseOf(tab.currentProblem())).toBe(values[cursor]);
    });
  });
  fc.assert(property, { seed: 12, numRuns: 30 });
});

test("pinning, unpinning and swapping A are steps of the history", async () => {
  const tab = await openTab();
  const after = (action) => (action(), [tab.pinned() && noiseOf(tab.pinned()), noiseOf(tab.currentProblem())]);
  const states = [tab.pinCurrent, () => tab.edit(setNoise(2)), tab.swapWithPinned, tab.unpin].map(after);
  expect(states.map(String)).toEqual(["0.6,0.6", "0.6,2", "2,0.6", ",0.6"]);
  expect(states.map(() => String(after(tab.undo)))).toEqual(["2,0.6", "0.6,2", "0.6,0.6", ",0.6"]);
});

test("a gesture that pins is one step together with its A", async () => {
  const tab = await openTab();
  const learning = { quick: true, pins: true };
  for (const kappa of [2, 3]) tab.preview(learning, setNoise(kappa));
  tab.commit();
  expect([tab.pinned(), tab.currentProblem()].map(noiseOf)).toEqual([0.6, 3]);
  tab.undo();
  expect([tab.pinned(), noiseOf(tab.currentProblem())]).toEqual([null, 0.6]);
});

test("every preset's description goes with the first edit of what it describes, and undo brings it back", async () => {
  const tab = await openTab();
  for (const build of Object.values(PRESETS)) {
    tab.openProblem(build());
    for (const harmless of [rename("Mine"), setSimulation({ seed: 3 })]) tab.edit(harmless);
    expect(tab.currentProblem().description).toMatch(/\w/);
    tab.edit(setNoise(7));
    expect(encodeProblem(tab.currentProblem())).not.toHaveProperty("description");
    tab.undo();
    expect(tab.currentProblem().description).toBe(build().description);
  }
});

test("a description of the user's own outlasts edits", async () => {
  const tab = await openTab();
  for (const change of [setDescription("My notes"), setNoise(2)]) tab.edit(change);
  expect(tab.currentProblem().description).toBe("My notes");
});
