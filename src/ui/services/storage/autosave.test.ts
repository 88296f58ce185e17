import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { noiseOf, setNoise } from "../../../../test/support/edits.ts";
import { fillStorage } from "../../../../test/support/full-storage.ts";
import { newBrowser, openTab } from "../../../../test/support/tab.ts";
import { asWritten, writtenJson } from "../../../../test/support/written.ts";
import { rename } from "../../../problem/edits/edit.ts";
import { PRESETS } from "../../../problem/presets/index.ts";

const storedKeys = async (tab) => (await tab.refreshLibrary(), tab.useLibrary.getState().stored.map(({ key }) => key));

test("a preset, a file and a link join the list at their first edit, and none replaces another", async () => {
  const tab = await openTab();
  const openers = {
    Swirl: () => tab.openPreset(PRESETS.swirl()),
    "On a line": () => tab.importFile("line.json", writtenJson(PRESETS.line())),
    Bottleneck: () => tab.openShared({ version: 1, setup: { problem: PRESETS.bottleneck() } }),
  };
  for (const [name, open] of Object.entries(openers)) {
    await open();
    await tab.settle();
    expect(tab.names()).not.toContain(name);
    tab.edit(setNoise(7));
  }
  const later = await tab.reload();
  expect(later.names().toSorted()).toEqual(Object.keys(openers).toSorted());
  for (const entry of later.listedIn()) {
    await later.openEntry(entry);
    expect(noiseOf(later.currentProblem())).toBe(7);
  }
});

test("a reload straight after an edit brings back the problem, A, the history both ways and the view", async () => {
  const first = await openTab();
  first.pinCurrent();
  for (const kappa of [2, 3, 4]) first.edit(setNoise(kappa));
  first.undo();
  first.seek(0.3);
  first.setLayers({ trails: true });
  const tab = await first.reload();
  expect(tab.captureSetup()).toEqual(first.captureSetup());
  const after = (action) => (action(), noiseOf(tab.currentProblem()));
  expect([tab.redo, tab.undo, tab.undo, tab.undo, tab.undo].map(after)).toEqual([4, 3, 2, 0.6, 0.6]);
  expect(tab.pinned()).toBeNull();
});

test("a name that is still being typed outlasts a reload, and one that was taken back lists nothing", async () => {
  const first = await openTab();
  const typing = { quick: false };
  first.preview(typing, rename("Half"));
  await first.settle();
  first.cancel(typing);
  await first.settle();
  expect(first.names()).toEqual([]);
  first.preview(typing, rename("Whole"));
  expect((await first.reload()).currentProblem().name).toBe("Whole");
});

test("a tab returns to its own document though it is not edited, and a new tab gets the one edited last", async () => {
  const first = await openTab();
  first.edit(rename("Mine"));
  first.openPreset(PRESETS.swirl());
  const tab = await first.reload();
  expect([tab.currentProblem().name, tab.names()]).toEqual(["Swirl", ["Mine"]]);
  expect((await openTab({ browser: tab.browser })).currentProblem().name).toBe("Mine");
});

test("edits and presets leave no earlier versions behind", async () => {
  const tab = await openTab();
  for (const kappa of [2, 3, 4]) await (tab.edit(setNoise(kappa)), tab.settle());
  for (const name of ["swirl", "line"]) await (tab.openPreset(PRESETS[name]()), tab.settle());
  expect(await storedKeys(tab)).toHaveLength(2);
});

test("unlisted versions go after a month, and listed ones never", async () => {
  const first = await openTab();
  first.edit(rename("Mine"));
  first.openPreset(PRESETS.swirl());
  await first.close();
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 31 * 24 * 3600e3);
  const tab = await openTab({ browser: first.browser });
  await tab.settle();
  expect(await storedKeys(tab)).toEqual([tab.entry("Mine").key]);
});

test("with full storage the lab says so, keeps every problem in reach, and stores them when there is room", async () => {
  const tab = await openTab();
  tab.edit(rename("Stored"));
  await tab.settle();
  const makeRoom = fillStorage(/entries/);
  tab.edit(setNoise(2));
  tab.openPreset(PRESETS.swirl());
  tab.edit(setNoise(3));
  await tab.settle();
  expect(tab.notices()).toMatchObject([{ kind: "error", lines: [expect.stringContaining("storage is full")] }]);
  await tab.openEntry(tab.entry("Stored"));
  expect(noiseOf(tab.currentProblem())).toBe(2);

  makeRoom();
  tab.edit(setNoise(4));
  await tab.settle();
  expect([tab.notices(), (await tab.reload()).names()]).toEqual([[], ["Stored", "Swirl"]]);
});

test("a save that is refused leaves the one before it, and a reload takes the edit from the address", async () => {
  const first = await openTab();
  first.edit(setNoise(2));
  await first.settle();
  fillStorage(/entries/);
  first.edit(setNoise(3));
  await first.settle();
  const tab = await first.reload();
  expect(noiseOf(tab.currentProblem())).toBe(3);
  await tab.close();
  expect(noiseOf((await openTab({ browser: tab.browser })).currentProblem())).toBe(3);
  // Without the copy that the closing tab left in localStorage, the earlier save is still there.
  tab.browser.storage.clear();
  expect(noiseOf((await openTab({ browser: tab.browser })).currentProblem())).toBe(2);
});

test("without IndexedDB the lab says so, and keeps the list for as long as the tab lasts", async () => {
  const tab = await openTab({ browser: { ...newBrowser(), indexedDB: undefined } });
  expect(tab.notices()).toMatchObject([{ title: "Your work is not being saved." }]);
  tab.edit(setNoise(2));
  tab.openPreset(PRESETS.swirl());
  await tab.openEntry(tab.entry("Winding corridor"));
  expect(noiseOf(tab.currentProblem())).toBe(2);
});

test("an embedded lab neither reads nor writes anything", async () => {
  const stored = { "bridge-lab/work": writtenJson({ version: 1, problem: PRESETS.swirl() }) };
  const tab = await openTab({ browser: newBrowser(stored), address: "http://lab.test/?embed" });
  expect(tab.currentProblem().name).toBe("Winding corridor");
  tab.edit(setNoise(2));
  await tab.openShared({ version: 1, setup: { problem: PRESETS.line() }, lesson: "guides" });
  tab.turnPage(1);
  await tab.settle();
  await tab.close();
  const { indexedDB, storage } = tab.browser;
  expect([await indexedDB.databases(), Object.fromEntries(storage), tab.session.size]).toEqual([[], stored, 0]);
});

async function browserHolding(entry, contents) {
  const { browser } = await openTab();
  await (await import("./database.ts")).applyChange({ put: [{ entry, contents }] });
  return browser;
}
const { entry: ENTRY, contents: CONTENTS } = JSON.parse(readFileSync("test/fixtures/document-v1.json", "utf8"));

test("a stored document of version 1 opens whole", async () => {
  const tab = await openTab({ browser: await browserHolding(ENTRY, CONTENTS) });
  await tab.openEntry(tab.entry(ENTRY.name));
  expect({ version: 1, ...asWritten(tab.currentDocument()) }).toEqual(CONTENTS);
});

test.each([
  ["is not a document", "junk", /damaged/],
  ["lacks its problem", { ...CONTENTS, history: { ...CONTENTS.history, present: {} } }, /damaged/],
  ["is of a later version", { ...CONTENTS, version: 3 }, /newer version of Bridge Lab/],
])("a stored document that %s is reported and kept, and the lab starts", async (_, contents, cause) => {
  const tab = await openTab({
    browser: await browserHolding({ ...ENTRY, lesson: undefined, attempt: undefined }, contents),
  });
  await tab.settle();
  expect(tab.notices()).toMatchObject([{ kind: "error", lines: [expect.stringMatching(cause)] }]);
  expect([tab.currentProblem().name, tab.names()]).toEqual(["Winding corridor", [ENTRY.name]]);
});
