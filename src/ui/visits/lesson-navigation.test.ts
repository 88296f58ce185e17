import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { noiseOf, setNoise } from "../../../test/support/edits.ts";
import { openTab } from "../../../test/support/tab.ts";
import { COURSE } from "../../teaching/course/index.ts";

const KEY = "bridge-lab/progress";
const GUIDES = { lesson: COURSE.guides, name: "guides" };
const openIn = (tab) => tab.useVisit.getState().open;

test("a clicker reveals an open question before it moves on, and stops at both ends", async () => {
  const tab = await openTab();
  tab.openStep(GUIDES, 0);
  const after = (direction) => (tab.turnPage(direction), [openIn(tab).step, openIn(tab).choice]);
  expect([-1, 1, 1, 1, 1].map(after)).toEqual([
    [0, undefined],
    [1, undefined],
    [1, -1],
    [2, undefined],
    [2, undefined],
  ]);
});

test("a step keeps its attempt for a return to it, and starting again can be undone", async () => {
  const tab = await openTab();
  tab.openStep(GUIDES, 2);
  tab.edit(setNoise(3));
  tab.turnPage(-1);
  expect(noiseOf(tab.currentProblem())).toBe(1);
  tab.openStep(GUIDES, 2);
  expect(noiseOf(tab.currentProblem())).toBe(3);
  tab.restartStep(openIn(tab));
  expect(noiseOf(tab.currentProblem())).toBe(1);
  tab.undo();
  expect(noiseOf(tab.currentProblem())).toBe(3);
});

test("a solution that was handed in does not become one's own attempt", async () => {
  const tab = await openTab();
  const solution = setNoise(5)(COURSE.guides.steps[2].setup.problem);
  await tab.openShared({ version: 1, setup: { problem: solution }, lesson: COURSE.guides, step: 2, student: "S" });
  tab.leaveLesson(openIn(tab));
  tab.openStep(GUIDES, 2);
  expect(noiseOf(tab.currentProblem())).toBe(1);
});

test("leaving brings back one's own work, with a way back to a task", async () => {
  const tab = await openTab();
  tab.edit(setNoise(2));
  tab.openStep({ lesson: COURSE.guides }, 2);
  tab.edit(setNoise(3));
  tab.leaveLesson(openIn(tab));
  expect([openIn(tab), noiseOf(tab.currentProblem())]).toEqual([null, 2]);
  tab.notices()[0].action.run();
  expect([openIn(tab).step, noiseOf(tab.currentProblem())]).toEqual([2, 3]);
});

test("progress of version 1 opens whole, and is merged with what another tab has done since", async () => {
  const text = readFileSync("test/fixtures/progress-v1.json", "utf8");
  const { lessons } = JSON.parse(text);
  const tab = await openTab({ storage: new Map([[KEY, text]]) });
  expect(tab.useProgress.getState()).toEqual(lessons);

  const release = { step: 2, done: true };
  tab.storage.set(KEY, JSON.stringify({ version: 1, lessons: { ...lessons, release } }));
  tab.openStep(GUIDES, 2);
  expect(JSON.parse(tab.storage.get(KEY)).lessons).toEqual({ ...lessons, release, guides: { step: 2, done: false } });
});

test.each(["{", "null", '{"lessons": {"guides": {"step": "x"}}}'])(
  "damaged progress %s counts as none",
  async (text) => {
    const tab = await openTab({ storage: new Map([[KEY, text]]) });
    expect(tab.useProgress.getState().guides ?? { step: 0, done: false }).toEqual({ step: 0, done: false });
  },
);
