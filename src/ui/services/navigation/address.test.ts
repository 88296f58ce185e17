import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { noiseOf, setNoise } from "../../../../test/support/edits.ts";
import { newBrowser, openTab } from "../../../../test/support/tab.ts";
import { asWritten, writtenJson } from "../../../../test/support/written.ts";
import { decodeLink, encodeLink } from "../../../formats/link.ts";
import { PRESETS } from "../../../problem/presets/index.ts";

const STORED_LINK = `http://lab.test/#state=${readFileSync("test/fixtures/link-v1.txt", "utf8").trim()}`;
const linkOf = (shared) => `http://lab.test/#state=${encodeLink({ version: 1, ...shared })}`;
const theirs = setNoise(9)(PRESETS["e1-baseline"]());

/** Opens `address` in a browser that already holds saved work with κ = 2. */
const follow = (address) => {
  const own = writtenJson({ version: 1, problem: setNoise(2)(theirs) });
  return openTab({ browser: newBrowser({ "bridge-lab/work": own }), address });
};

test("a link of version 1 sets up all that it holds", async () => {
  const tab = await openTab({ address: STORED_LINK });
  const { setup, ...lesson } = decodeLink(STORED_LINK.split("=")[1]);
  expect(tab.captureShared()).toEqual({ ...lesson, setup });
});

test("a state file of version 1 sets up all that it holds", async () => {
  const text = readFileSync("test/fixtures/state-v1.json", "utf8");
  const tab = await openTab();
  await tab.importFile("state.json", text);
  expect({ format: "bridge-lab-state", ...asWritten(tab.captureShared()) }).toEqual(JSON.parse(text));
});

test("a link made in one tab shows the same in another", async () => {
  const first = await openTab();
  first.pinCurrent();
  first.edit(setNoise(3));
  first.setLayers({ trails: true, density: false });
  first.setProbe({ point: [1, 0.5], pinned: true });
  first.showCurve("spread");
  first.seek(0.3);
  const setup = first.captureSetup();
  const second = await openTab({ address: await first.linkTo(first.captureShared()) });
  expect(second.captureSetup()).toEqual(setup);
});

test("edits of a link outlast a reload, as a problem beside the visitor's own", async () => {
  const first = await follow(linkOf({ setup: { problem: theirs } }));
  first.edit(setNoise(10));
  const tab = await first.reload();
  expect(noiseOf(tab.currentProblem())).toBe(10);
  tab.undo();
  expect(noiseOf(tab.currentProblem())).toBe(9);
  await tab.openEntry(tab.listedIn()[1]);
  expect(noiseOf(tab.currentProblem())).toBe(2);
});

test("entering the lab's own address again returns to its document, with the history", async () => {
  const first = await openTab();
  first.edit(setNoise(3));
  await first.settle();
  const tab = await first.reload({ historyState: null });
  expect(tab.currentDocument()).toEqual(first.currentDocument());
});

test("the address never stands for a document that was left", async () => {
  const tab = await follow(linkOf({ setup: { problem: theirs } }));
  tab.openPreset(PRESETS.swirl());
  expect(location.hash).toBe("");
  await tab.settle();
  expect(decodeLink(location.hash.split("=")[1]).setup.problem.name).toBe("Swirl");
});

test("a served file opens in a new tab, and on a reload only if it has changed", async () => {
  const [line, swirl] = [PRESETS.line(), PRESETS.swirl()].map((problem) => writtenJson(problem));
  const first = await openTab({ served: line });
  first.edit(setNoise(7));
  const second = await first.reload();
  expect([second.currentProblem().name, noiseOf(second.currentProblem())]).toEqual(["On a line", 7]);
  const third = await second.reload({ served: swirl });
  expect([third.currentProblem().name, third.names()]).toEqual(["Swirl", ["On a line"]]);
  await third.close();
  expect((await openTab({ browser: third.browser, served: swirl })).currentProblem().name).toBe("Swirl");
});

test("the address of one's own work is written only after a gesture, and is no link after a reload", async () => {
  const first = await openTab();
  const drag = { quick: true };
  first.preview(drag, setNoise(3));
  await first.settle();
  expect(location.hash).toBe("");
  first.commit(drag);
  await first.settle();
  expect(noiseOf(decodeLink(location.hash.split("=")[1]).setup.problem)).toBe(3);
  expect((await first.reload()).currentDocument().id).toBe(first.currentDocument().id);
});

test.each([
  ["is cut off", STORED_LINK.slice(0, 200), /cut off/],
  [
    "names a lesson that does not exist",
    linkOf({ setup: { problem: theirs }, lesson: "constructor" }),
    /names a lesson/,
  ],
])("a link that %s says so, and leaves the work and the address alone", async (_, address, cause) => {
  const tab = await follow(address);
  await tab.settle();
  expect(tab.notices()).toMatchObject([{ kind: "error", lines: [expect.stringMatching(cause)] }]);
  expect([noiseOf(tab.currentProblem()), location.href]).toEqual([2, address]);
});

test("a student's name goes only with the solution as it was handed in", async () => {
  const tab = await follow(linkOf({ setup: { problem: theirs }, lesson: "guides", step: 2, student: "S" }));
  expect(tab.captureShared().student).toBe("S");
  tab.edit(setNoise(4));
  expect(tab.captureShared().student).toBeUndefined();
});
