import { expect, test } from "vitest";
import { set, slid } from "../../test/support/lessons.ts";
import { changeComponent } from "../problem/edits/components.ts";
import { setSimulation } from "../problem/edits/edit.ts";
import { changeIntervals, setHorizon, splitInterval } from "../problem/edits/intervals.ts";
import { splitComponent } from "../problem/edits/split.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { COURSE } from "./course/index.ts";
import { lockedChanges } from "./locks.ts";

const stepOf = (preset, fields) => ({ text: "", setup: { problem: PRESETS[preset]() }, ...fields });

test("a solution that changed something locked is found out", () => {
  const step = COURSE.guides.steps[2];
  const changed = (change) => lockedChanges(step, changeIntervals([0], () => change)(step.setup.problem));
  expect([
    changed({ nu: [1, 1] }),
    changed({ kappa: 2 }),
    lockedChanges(step, splitInterval(2)(step.setup.problem)),
  ]).toEqual([[], ["noise"], ["timing"]]);
});

test("locked steps count as changed only when a goal is about them", () => {
  const step = COURSE.guides.steps[2];
  const finer = setSimulation({ steps: 5000 })(step.setup.problem);
  expect(lockedChanges(step, finer)).toEqual([]);
  expect(lockedChanges({ ...step, goals: [{ figure: "stepBlur", below: 0.01 }] }, finer)).toEqual(["simulation"]);
});

test("moving the time at which a locked setting switches is a change", () => {
  const step = stepOf("noise-schedule", { controls: ["guides"] });
  expect(lockedChanges(step, changeIntervals([4], () => ({ kappa: 2.5 }))(step.setup.problem))).toEqual(["noise"]);
});

test("a slider frees its own number within its range, and nothing else", () => {
  const slider = { setting: "stiffnessAcross", label: "", max: 100, intervals: [2, 3] };
  const step = stepOf("e1-baseline", { sliders: [slider] });
  const { problem } = step.setup;
  const attempts = [
    problem,
    slid(step, 73.1),
    set(problem, "stiffnessAcross", 101, { intervals: [2, 3] }),
    set(problem, "stiffnessAcross", 50, { intervals: [2, 3, 4] }),
    set(problem, "stiffnessAcross", 50, { intervals: [3] }),
    set(problem, "stiffness", 50, { intervals: [2, 3] }),
  ];
  expect(attempts.map((attempt) => lockedChanges(step, attempt).join())).toEqual([
    "",
    "",
    ...Array(4).fill("stiffness"),
  ]);
});

test("a slider that would even out what it sets may be left alone, or put back", () => {
  const step = stepOf("noise-schedule", { sliders: [{ setting: "noise", label: "" }] });
  expect([step.setup.problem, slid(step, 0.15)].flatMap((attempt) => lockedChanges(step, attempt))).toEqual([]);
});

test("a free coupling allows Split, again and again, but no other change of the mixtures", () => {
  const step = stepOf("crossing-streams", { controls: ["coupling"] });
  const split = splitComponent("source", 2, 3)(splitComponent("source", 1, 4)(step.setup.problem));
  const thrice = [8, 8, 8].reduce((problem, count) => splitComponent("source", 0, count)(problem), split);
  expect([split, thrice].flatMap((attempt) => lockedChanges(step, attempt))).toEqual([]);
  expect(lockedChanges(step, changeComponent("source", 2, { mean: [0, 0] })(split))).toEqual(["source"]);
  expect(lockedChanges({ ...step, controls: [] }, split)).toEqual(["source"]);
});

test("free timing stretches the corridor with the horizon", () => {
  const step = stepOf("e1-baseline", { controls: ["timing"] });
  expect(lockedChanges(step, setHorizon(1.7)(step.setup.problem))).toEqual([]);
});

test("a problem of another dimension has changed its ends", () => {
  const step = COURSE.couplings.steps[2];
  expect(lockedChanges(step, PRESETS.line())).toEqual(expect.arrayContaining(["source", "target"]));
});
