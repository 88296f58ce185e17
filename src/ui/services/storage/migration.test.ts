import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { noiseOf, setNoise } from "../../../../test/support/edits.ts";
import { fillStorage } from "../../../../test/support/full-storage.ts";
import { newBrowser, openTab } from "../../../../test/support/tab.ts";
import { asWritten, writtenJson } from "../../../../test/support/written.ts";
import { rename } from "../../../problem/edits/edit.ts";
import { PRESETS } from "../../../problem/presets/index.ts";

const [WORK, REPLACED, DAMAGED] = ["work", "work-replaced", "work-damaged"].map((key) => `bridge-lab/${key}`);
const FIXTURE = readFileSync("test/fixtures/saved-work-v1.json", "utf8");
const CUT_OFF = '{"version": 1, "problem": {"format": "bri';
const workNamed = (name) => writtenJson({ version: 1, problem: rename(name)(setNoise(2)(PRESETS.swirl())) });
const allThree = () => ({
  [WORK]: workNamed("Present"),
  [REPLACED]: workNamed("Replaced"),
  [DAMAGED]: workNamed("Set aside"),
});

test.each([WORK, REPLACED, DAMAGED])("saved work of version 1 opens whole from %s", async (key) => {
  const { problem, pinned } = JSON.parse(FIXTURE);
  const tab = await openTab({ browser: newBrowser({ [key]: FIXTURE }) });
  expect(asWritten([tab.currentProblem(), tab.pinned(), tab.notices()])).toEqual([problem, pinned, []]);
});

test("all three keys move, once, and the present work opens", async () => {
  const first = await openTab({ browser: newBrowser(allThree()) });
  expect([first.currentProblem().name, first.names()]).toEqual(["Present", ["Present", "Replaced", "Set aside"]]);
  first.edit(rename("Renamed"));
  await first.deleteEntry(first.entry("Replaced"));
  const tab = await first.reload();
  expect([tab.names(), noiseOf(tab.currentProblem())]).toEqual([["Renamed", "Set aside"], 2]);
  expect(Object.fromEntries(tab.browser.storage)).toEqual(allThree());
});

test.each(["contents", "entries", "migrated"])(
  "a move that fails at %s still shows all, and is finished later",
  async (store) => {
    const makeRoom = fillStorage(new RegExp(store));
    const first = await openTab({ browser: newBrowser(allThree()) });
    expect([first.currentProblem().name, first.names().length]).toEqual(["Present", 3]);
    await first.close();
    makeRoom();
    const tab = await openTab({ browser: first.browser });
    expect([tab.names(), tab.notices()]).toEqual([["Present", "Replaced", "Set aside"], []]);
  },
);

test("what a tab of the release saves afterwards is moved too", async () => {
  const first = await openTab({ browser: newBrowser({ [WORK]: workNamed("Earlier") }) });
  first.browser.storage.set(WORK, workNamed("Later"));
  expect((await first.reload()).names()).toEqual(["Later", "Earlier"]);
});

test.each([
  ["cut off", CUT_OFF, /cut off/],
  ["of a later version", '{"version": 99, "problem": {}}', /version is 99/],
])("work that is %s is reported once, and kept in the list as it is", async (_, text, cause) => {
  const first = await openTab({ browser: newBrowser({ [WORK]: text, [DAMAGED]: text }) });
  expect(first.notices()[0].lines[0]).toMatch(cause);
  const tab = await first.reload();
  expect([tab.notices(), tab.currentProblem().name]).toEqual([[], "Winding corridor"]);
  expect(await Promise.all(tab.listedIn().map(tab.loadContents))).toEqual([{ text }]);
});

test("a tab that the release left on its own work reloads into that work", async () => {
  const browser = newBrowser({ [WORK]: workNamed("Present") });
  const tab = await openTab({ browser, address: "http://lab.test/#state=x", historyState: { own: true } });
  expect([tab.currentProblem().name, tab.notices()]).toEqual(["Present", []]);
});
