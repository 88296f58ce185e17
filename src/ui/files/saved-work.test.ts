import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { noiseOf, setNoise } from "../../../test/support/edits.ts";
import { openTab } from "../../../test/support/tab.ts";
import { PRESETS } from "../../problem/presets/index.ts";

const KEY = "bridge-lab/work";
const savedNoise = (tab) => noiseOf(JSON.parse(tab.storage.get(KEY)).problem);

test("nothing is saved until an edit, and a burst of edits is saved once", async () => {
  const tab = await openTab();
  const writes = vi.spyOn(tab.storage, "set");
  await tab.settle();
  for (const kappa of [2, 3, 4]) tab.edit(setNoise(kappa));
  expect(writes).not.toHaveBeenCalled();
  await tab.settle();
  expect([writes.mock.calls.length, savedNoise(tab)]).toEqual([1, 4]);
});

test("a reload straight after an edit brings back the problem and protocol A", async () => {
  const first = await openTab();
  first.pinCurrent();
  first.edit(setNoise(2));
  const tab = await first.reload();
  expect([tab.currentProblem(), tab.view().pinned]).toEqual([first.currentProblem(), first.view().pinned]);
  tab.undo();
  expect(noiseOf(tab.currentProblem())).toBe(2);
});

test("saved work of version 1 opens whole, from both keys that the lab reads", async () => {
  const text = readFileSync("test/fixtures/saved-work-v1.json", "utf8");
  const { problem, pinned } = JSON.parse(text);
  const own = await openTab({ storage: new Map([[KEY, text]]) });
  expect([own.currentProblem(), own.view().pinned]).toEqual([problem, pinned]);

  const other = await openTab({ storage: new Map([["bridge-lab/work-replaced", text]]) });
  other.replacedWork()();
  await other.settle();
  expect([other.currentProblem(), other.view().pinned]).toEqual([problem, pinned]);
});

test.each([
  ["cut off", '{"version": 1, "problem": {"format": "bri', /cut off/],
  ["of a later version", '{"version": 99, "problem": {}}', /version is 99/],
])("work that is %s is reported, and a copy outlasts the next save", async (_, text, cause) => {
  const tab = await openTab({ storage: new Map([[KEY, text]]) });
  expect(tab.notices()[0].lines[0]).toMatch(cause);
  tab.edit(setNoise(2));
  await tab.settle();
  expect([savedNoise(tab), tab.storage.get("bridge-lab/work-damaged")]).toEqual([2, text]);
});

test("full storage is reported, and the report goes once a save succeeds", async () => {
  const tab = await openTab();
  vi.spyOn(tab.storage, "set").mockImplementationOnce(() => {
    throw new DOMException("Full", "QuotaExceededError");
  });
  tab.edit(setNoise(2));
  await tab.settle();
  expect(tab.notices()).toMatchObject([{ kind: "error", lines: [expect.stringContaining("storage is full")] }]);
  tab.edit(setNoise(3));
  await tab.settle();
  expect([tab.notices(), savedNoise(tab)]).toEqual([[], 3]);
});

test("work that a preset replaced outlasts further presets and a reload", async () => {
  const first = await openTab();
  first.edit(setNoise(2));
  for (const name of ["swirl", "line"]) first.openPreset(PRESETS[name]());
  const tab = await first.reload();
  tab.replacedWork()();
  await tab.settle();
  expect(noiseOf(tab.currentProblem())).toBe(2);
});

test("another tab's save is offered, and taken only on request", async () => {
  const tab = await openTab();
  const newValue = JSON.stringify({ version: 1, problem: setNoise(7)(tab.currentProblem()) });
  tab.fire("storage", { key: KEY, newValue });
  await tab.settle();
  expect(noiseOf(tab.currentProblem())).toBe(1);
  tab.notices()[0].action.run();
  await tab.settle();
  expect(noiseOf(tab.currentProblem())).toBe(7);
});

test("an embedded lab neither reads nor writes saved work", async () => {
  const text = JSON.stringify({ version: 1, problem: setNoise(7)(PRESETS["e1-baseline"]()) });
  const tab = await openTab({ storage: new Map([[KEY, text]]), address: "http://lab.test/?embed" });
  expect(noiseOf(tab.currentProblem())).toBe(1);
  tab.edit(setNoise(2));
  await tab.settle();
  expect([...tab.storage]).toEqual([[KEY, text]]);
});
