import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { noiseOf, setNoise } from "../../../../test/support/edits.ts";
import { openTab } from "../../../../test/support/tab.ts";
import { writeCollection } from "../../../formats/collection.ts";
import { newDocument } from "../../../formats/document.ts";
import { interpret } from "../../../formats/import/interpret.ts";
import { rename } from "../../../problem/edits/edit.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import { COURSE } from "../../../teaching/course/index.ts";

/**
 * Opens a tab with two saved problems: "Kept", which has κ = 2 and a pinned protocol A, and "Open", which is on screen.
 */
async function withTwo() {
  const tab = await openTab();
  tab.pinCurrent();
  for (const change of [setNoise(2), rename("Kept")]) tab.edit(change);
  tab.openPreset(PRESETS.swirl());
  tab.edit(rename("Open"));
  await tab.settle();
  return tab;
}

test.each(["Kept", "Open"])("renaming %s in the list is a step of its history", async (name) => {
  const first = await withTwo();
  await first.renameEntry(first.entry(name), "Other");
  const tab = await first.reload();
  await tab.openEntry(tab.entry("Other"));
  tab.undo();
  expect([tab.currentProblem().name, tab.names().length]).toEqual([name, 2]);
});

test("a duplicate has a name of its own, and its edits leave the original alone", async () => {
  const tab = await withTwo();
  await tab.duplicateEntry(tab.entry("Kept"));
  await tab.duplicateEntry(tab.entry("Kept copy"));
  await tab.openEntry(tab.entry("Kept copy 2"));
  expect([tab.pinned(), tab.currentProblem()].map(noiseOf)).toEqual([0.6, 2]);
  tab.edit(setNoise(9));
  await tab.openEntry(tab.entry("Kept"));
  expect([noiseOf(tab.currentProblem()), tab.names().length]).toEqual([2, 4]);
});

test("deleting the open problem moves on to the next, and undo brings each back with its history", async () => {
  const first = await withTwo();
  await first.deleteEntry(first.entry("Open"));
  expect(first.currentProblem().name).toBe("Kept");
  await first.deleteEntry(first.entry("Kept"));
  await first.settle();
  expect([first.currentProblem().name, first.names(), first.notices()]).toEqual(["Winding corridor", [], []]);
  for (let n = 0; n < 2; n++) await first.undoDeletion();
  const tab = await first.reload();
  expect(tab.names().toSorted()).toEqual(["Kept", "Open"]);
  await tab.openEntry(tab.entry("Open"));
  tab.undo();
  expect(tab.currentProblem().name).toBe("Swirl");
});

test("a deleted problem stays deleted after a reload", async () => {
  const first = await withTwo();
  await first.deleteEntry(first.entry("Open"));
  const tab = await first.reload();
  expect([tab.currentProblem().name, tab.names()]).toEqual(["Kept", ["Kept"]]);
});

async function exported(tab) {
  const saved = vi.spyOn(URL, "createObjectURL").mockReturnValue("#");
  await tab.exportAll();
  return saved.mock.calls.at(-1)[0].text();
}

test("all problems move to another browser, attempts included, and a second import adds nothing", async () => {
  const first = await withTwo();
  await first.openStep({ lesson: COURSE.guides, name: "guides" }, 2);
  first.edit(setNoise(3));
  const text = await exported(first);
  const tab = await openTab();
  for (let n = 0; n < 2; n++) await tab.importFile("all.json", text);
  expect(tab.notices()).toMatchObject([{ lines: ["The list already had 3 problems of that file."] }]);
  const described = ({ name, modified, lesson }) => [name, modified, lesson];
  expect(tab.listedIn().map(described).toSorted()).toEqual(first.listedIn().map(described).toSorted());
  await tab.openStep({ lesson: COURSE.guides, name: "guides" }, 2);
  expect(noiseOf(tab.currentProblem())).toBe(3);
  await tab.openEntry(tab.entry("Kept"));
  expect([tab.pinned(), tab.currentProblem()].map(noiseOf)).toEqual([0.6, 2]);
});

test("an import replaces nothing: a problem that has changed since stays beside its earlier self", async () => {
  const tab = await withTwo();
  const text = await exported(tab);
  tab.edit(setNoise(9));
  await tab.settle();
  await tab.importFile("all.json", text);
  expect([tab.names().toSorted(), noiseOf(tab.currentProblem())]).toEqual([["Kept", "Open", "Open"], 9]);
});

const FIXTURE = readFileSync("test/fixtures/problems-v1.json", "utf8");

test("a collection of version 1 opens whole", async () => {
  const tab = await openTab();
  await tab.importFile("all.json", FIXTURE);
  expect(JSON.parse(await exported(tab))).toEqual(JSON.parse(FIXTURE));
});

test("a damaged problem in a collection is named, and the others are added", async () => {
  const collection = JSON.parse(FIXTURE);
  collection.problems[0].problem.protocol.breaks = [0];
  const tab = await openTab();
  await tab.importFile("all.json", JSON.stringify(collection));
  expect(tab.names()).toHaveLength(collection.problems.length - 1);
  expect(tab.notices()[0].lines).toEqual([expect.stringMatching(/^Problem 1, ".+", was left out\..*breaks/)]);
});

test("a collection too large to open is written in parts that are not", async () => {
  const documents = Array(7).fill({ document: (await openTab()).currentDocument(), modified: 0 });
  const limit = 3 * writeCollection(documents.slice(0, 1))[0].length;
  const parts = writeCollection(documents, limit);
  expect(parts.map((text) => JSON.parse(text).problems.length)).toEqual([3, 3, 1]);
  expect(Math.max(...parts.map(({ length }) => length))).toBeLessThanOrEqual(limit);
});

test("a hand-in keeps its probe and its edition in a collection", async () => {
  const { lesson } = interpret(readFileSync("test/fixtures/lesson-v1.json")).contents;
  const open = { lesson, step: 0, student: "S", probe: [1, 0.5], edition: 2 };
  const [text] = writeCollection([{ document: newDocument(lesson.steps[0].setup, open), modified: 1 }]);
  expect(interpret(text).contents.documents[0].document.lesson).toMatchObject({ probe: [1, 0.5], edition: 2 });
});

test("a task is kept even if its problem was saved in the same millisecond", async () => {
  const tab = await openTab();
  const { lesson } = interpret(readFileSync("test/fixtures/lesson-v1.json")).contents;
  const { addDocuments } = await import("./manage.ts");
  const add = (open) => addDocuments([{ document: newDocument(lesson.steps[0].setup, open), modified: 5 }]);
  expect([await add(null), await add({ lesson, step: 0 }), await add({ lesson, step: 0 })]).toEqual([1, 1, 0]);
  await tab.settle();
});

test("swapping with another problem that stands as A replaces neither", async () => {
  const tab = await withTwo();
  const open = tab.currentProblem();
  const kept = PRESETS.bottleneck();
  tab.pin(kept);
  tab.swapWithPinned();
  expect([tab.currentProblem(), tab.pinned()]).toEqual([kept, open]);
  tab.unpin();
  await tab.settle();
  expect(tab.names().toSorted()).toEqual(["Bottleneck", "Kept", "Open"]);
});

test("swapping with A after a rename makes no second problem", async () => {
  const tab = await openTab();
  tab.edit(setNoise(2));
  tab.pinCurrent();
  tab.edit(rename("Renamed"));
  tab.swapWithPinned();
  await tab.settle();
  expect([tab.listedIn().length, tab.pinned().name]).toEqual([1, "Renamed"]);
});

test("the browser is asked once to keep its storage, and only when there is work to keep", async () => {
  const tab = await openTab();
  const persist = vi.fn(() => Promise.resolve(true));
  navigator.storage = { persist };
  await tab.settle();
  expect(persist).not.toHaveBeenCalled();
  for (const noise of [2, 3]) {
    tab.edit(setNoise(noise));
    await tab.settle();
  }
  expect(persist).toHaveBeenCalledOnce();
});
