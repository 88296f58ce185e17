import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { noiseOf, setNoise } from "../../../../test/support/edits.ts";
import { newBrowser, openTab } from "../../../../test/support/tab.ts";
import { writtenJson } from "../../../../test/support/written.ts";
import { encodeLink } from "../../../formats/link.ts";
import { PRESETS } from "../../../problem/presets/index.ts";
import { courseLesson } from "../../../teaching/course/editions.ts";
import { COURSE } from "../../../teaching/course/index.ts";
import { versionLabel } from "../storage/version.ts";

const KEY = "bridge-lab/progress";
const GUIDES = { lesson: COURSE.guides, name: "guides" };
const openIn = (tab) => tab.currentLesson();

test("a clicker reveals an open question before it moves on, and passes from lesson to lesson", async () => {
  const tab = await openTab();
  await tab.openStep(GUIDES, 0);
  const places = [];
  for (const direction of [1, 1, 1, 1, -1]) {
    tab.turnPage(direction);
    await vi.dynamicImportSettled();
    const { name, step, choice } = openIn(tab);
    places.push([name, step, choice]);
  }
  expect(places).toEqual([
    ["guides", 1, undefined],
    ["guides", 1, -1],
    ["guides", 2, undefined],
    ["anisotropy", 0, undefined],
    ["guides", 2, undefined],
  ]);
});

test.each([
  ["brownian", 0, -1],
  ["momentum", COURSE.momentum.steps.length - 1, 1],
])("a clicker stops at the end of the course in %s", async (name, step, direction) => {
  const tab = await openTab();
  await tab.openStep({ lesson: COURSE[name], name }, step);
  tab.turnPage(direction);
  await vi.dynamicImportSettled();
  expect(openIn(tab)).toMatchObject({ name, step });
});

test.each(["score", "denoiser"])("the probe that solves %s is kept through leaving and a reload", async (name) => {
  const place = { lesson: COURSE[name], name };
  const first = await openTab();
  await first.openStep(place, 2);
  await first.settle();
  expect(first.listedIn()).toEqual([]);
  first.setProbe({ point: [0.1, 0.2], pinned: true });
  await first.openStep(place, 0);
  await first.settle();
  const tab = await first.reload();
  await tab.openStep(place, 2);
  expect(tab.view().probe).toEqual({ point: [0.1, 0.2], pinned: true });
  tab.restartStep(openIn(tab));
  expect(tab.view().probe.point).toEqual(place.lesson.steps[2].setup.probe);
});

test("the link of a revealed question opens with its prediction and its answer", async () => {
  const teacher = await openTab();
  await teacher.openStep({ lesson: COURSE.noising, name: "noising" }, 2);
  teacher.predict(1);
  const student = await openTab({ address: linkTo(teacher.captureShared()) });
  expect([openIn(student).choice, student.pinned().name]).toEqual([1, "Three blobs"]);
});

test("a task keeps its version number when an attempt at it is edited", async () => {
  const tab = await openTab();
  for (const [text, noise] of [
    ["First", 2],
    ["Second", 3],
    ["Third", 4],
    ["First", 5],
  ]) {
    await tab.openShared(taskOf(text));
    tab.edit(setNoise(noise));
    await tab.settle();
  }
  const listed = tab.listedIn();
  const texts = await Promise.all(
    listed.map(async (entry) => (await tab.loadDocument(entry)).lesson.lesson.steps[0].text),
  );
  expect(Object.fromEntries(listed.map((entry, n) => [texts[n], versionLabel(entry, listed)]))).toEqual({
    First: "Version 1",
    Second: "Version 2",
    Third: "Version 3",
  });
});

test("a step keeps its attempt for a return to it, and starting again can be undone", async () => {
  const tab = await openTab();
  await tab.openStep(GUIDES, 2);
  tab.edit(setNoise(3));
  tab.turnPage(-1);
  expect(noiseOf(tab.currentProblem())).toBe(1);
  await tab.openStep(GUIDES, 2);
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
  await tab.leaveLesson(openIn(tab));
  await tab.openStep(GUIDES, 2);
  expect(noiseOf(tab.currentProblem())).toBe(1);
});

test("leaving brings back one's own work, with a way back to a task", async () => {
  const tab = await openTab();
  tab.edit(setNoise(2));
  await tab.openStep({ lesson: COURSE.guides }, 2);
  tab.edit(setNoise(3));
  await tab.leaveLesson(openIn(tab));
  expect([openIn(tab), noiseOf(tab.currentProblem())]).toEqual([null, 2]);
  tab.notices()[0].action.run();
  await tab.settle();
  expect([openIn(tab).step, noiseOf(tab.currentProblem())]).toEqual([2, 3]);
});

const taskOf = (text) => {
  const setup = { problem: PRESETS.swirl() };
  return {
    version: 1,
    setup,
    lesson: { format: "bridge-lab-lesson", version: 1, title: "Task", steps: [{ text, setup }] },
  };
};
const linkTo = (shared) => `http://lab.test/#state=${encodeLink(shared)}`;

test("a task's link, or its file, brings back the attempt with its history, and another task's does not", async () => {
  const first = await openTab({ address: linkTo(taskOf("Steer")) });
  first.edit(setNoise(3));
  await first.close();
  const tab = await openTab({ browser: first.browser, address: linkTo(taskOf("Steer")) });
  expect([noiseOf(tab.currentProblem()), openIn(tab).lesson.title]).toEqual([3, "Task"]);
  tab.notices()[0].action.run();
  expect(noiseOf(tab.currentProblem())).toBe(0.4);
  tab.undo();
  await tab.openShared(taskOf("Another prompt"));
  expect(noiseOf(tab.currentProblem())).toBe(0.4);
  await tab.importFile("task.json", writtenJson(taskOf("Steer").lesson));
  expect([noiseOf(tab.currentProblem()), tab.listedIn().map(({ lesson }) => lesson)]).toEqual([3, ["Task: Task"]]);
});

test("a link to someone's progress in a step shows that, and offers one's own attempt", async () => {
  const tab = await openTab();
  await tab.openStep(GUIDES, 2);
  tab.edit(setNoise(3));
  const problem = setNoise(5)(COURSE.guides.steps[2].setup.problem);
  await tab.openShared({ version: 1, setup: { problem }, lesson: "guides", step: 2 });
  expect(noiseOf(tab.currentProblem())).toBe(5);
  tab.notices()[0].action.run();
  await tab.settle();
  expect(noiseOf(tab.currentProblem())).toBe(3);
});

test("a reload stays in the lesson, and a new tab opens one's own work instead", async () => {
  const first = await openTab();
  first.edit(setNoise(2));
  await first.openStep(GUIDES, 2);
  first.edit(setNoise(3));
  await first.settle();
  const tab = await first.reload();
  expect([openIn(tab).step, noiseOf(tab.currentProblem())]).toEqual([2, 3]);
  const other = await openTab({ browser: tab.browser });
  expect([openIn(other), noiseOf(other.currentProblem())]).toEqual([null, 2]);
  expect(other.notices()).toMatchObject([{ title: "What you worked on last is saved." }]);
});

test("a revealed answer never comes back as the attempt, even if it was edited", async () => {
  const tab = await openTab();
  await tab.openStep({ lesson: COURSE.brownian, name: "brownian" }, 1);
  tab.predict(0);
  tab.edit(setNoise(3));
  await tab.openStep({ lesson: COURSE.brownian, name: "brownian" }, 1);
  expect([tab.currentProblem(), openIn(tab).choice]).toEqual([COURSE.brownian.steps[1].setup.problem, undefined]);
});

test("leaving a lesson brings back an unedited preset with its layers", async () => {
  const tab = await openTab();
  tab.openPreset(PRESETS.swirl());
  tab.setLayers({ score: true });
  const before = tab.captureSetup();
  await tab.openStep(GUIDES, 0);
  await tab.leaveLesson(openIn(tab));
  expect(tab.captureSetup()).toEqual(before);
});

test("progress of version 1 opens whole, and is merged with what another tab has done since", async () => {
  const text = readFileSync("test/fixtures/progress-v1.json", "utf8");
  const { lessons } = JSON.parse(text);
  const tab = await openTab({ browser: newBrowser({ [KEY]: text }) });
  expect(tab.useProgress.getState()).toEqual(lessons);

  const release = { step: 2, done: true };
  tab.browser.storage.set(KEY, JSON.stringify({ version: 1, lessons: { ...lessons, release } }));
  await tab.openStep(GUIDES, 2);
  expect(JSON.parse(tab.browser.storage.get(KEY)).lessons).toEqual({
    ...lessons,
    release,
    guides: { step: 2, done: false },
  });
});

test.each(["{", "null", '{"lessons": {"guides": {"step": "x"}}}'])(
  "damaged progress %s counts as none",
  async (text) => {
    const tab = await openTab({ browser: newBrowser({ [KEY]: text }) });
    expect(tab.useProgress.getState().guides ?? { step: 0, done: false }).toEqual({ step: 0, done: false });
  },
);

test("no selection or view passes from one step to the next, into a reveal, or through a restart", async () => {
  const tab = await openTab();
  const meddle = () => {
    tab.selectIntervals([0, 1, 2, 3]);
    tab.rememberAngle("beta 0", 1);
    tab.setLayers({ score: true, byStart: true, route: false });
    tab.setProbe({ point: [1, 1], pinned: true });
    tab.setCamera({ centre: [9, 9], span: [1, 1] });
    tab.showTab("figures");
    tab.showCurve("forward");
    tab.showMode("filmstrip");
    tab.seek(0.123);
  };
  const ways = [
    () => tab.openStep(GUIDES, 1),
    () => tab.predict(0),
    () => tab.turnPage(1),
    () => tab.restartStep(openIn(tab)),
  ];
  const seen = async (between) => {
    const views = [];
    for (const way of ways) {
      between();
      await way();
      views.push({ ...tab.view(), hasEdited: null, time: tab.useClock.getState().time });
    }
    return views;
  };
  const clean = await seen(() => undefined);
  expect(await seen(meddle)).toEqual(clean);
});

test("a hand-in of the first edition keeps its goals, and any other link leads to today's", async () => {
  const tab = await openTab();
  const { setup } = COURSE["step-error"].steps[2];
  const figuresFor = async (fields) => {
    await tab.openShared({ version: 1, setup, lesson: "step-error", step: 2, ...fields });
    return openIn(tab).lesson.steps[2].goals.map(({ figure }) => figure);
  };
  expect(await figuresFor({ student: "S" })).toEqual(["stepBlur", "steps"]);
  expect(tab.captureShared().edition).toBeUndefined();
  expect(await figuresFor({})).toEqual(["particles", "varianceMiss"]);
  expect(await figuresFor({ ...tab.captureShared(), student: "S" })).toEqual(["particles", "varianceMiss"]);
});

test("a link to a lesson that has been rewritten opens its own edition, and is shared as that", async () => {
  const tab = await openTab();
  for (const edition of [2, 3]) {
    const lesson = courseLesson("score", edition);
    await tab.openShared({ version: 1, setup: lesson.steps[2].setup, lesson: "score", edition, step: 2 });
    expect([openIn(tab).lesson.steps[2].text, tab.captureShared().edition]).toEqual([lesson.steps[2].text, edition]);
  }
  expect(courseLesson("score", 2).steps[2].text).not.toBe(COURSE.score.steps[2].text);
});

test("a written answer is kept without any edit, through a reload and a return, and stays out of a shared link", async () => {
  const task = taskOf("Steer");
  task.lesson = { ...task.lesson, version: 2, steps: [{ ...task.lesson.steps[0], writtenQuestion: "Why?" }] };
  const first = await openTab({ address: linkTo(task) });
  first.writeAnswer("Because.");
  await first.settle();
  expect(first.captureShared().answer).toBeUndefined();
  const tab = await first.reload();
  expect(openIn(tab).answer).toBe("Because.");
  await tab.leaveLesson(openIn(tab));
  await tab.close();
  expect(openIn(await openTab({ browser: tab.browser, address: linkTo(task) })).answer).toBe("Because.");
});

test("showing a solution again brings back the student's probe, and not the step's", async () => {
  const tab = await openTab();
  const setup = { ...COURSE.denoiser.steps[2].setup, probe: [0.1, 0] };
  await tab.openShared({ version: 1, setup, lesson: "denoiser", step: 2, student: "S" });
  tab.setProbe(null);
  tab.restartStep(openIn(tab));
  expect(tab.view().probe).toEqual({ point: [0.1, 0], pinned: true });
});
