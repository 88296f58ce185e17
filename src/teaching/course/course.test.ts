import { readFileSync } from "node:fs";
import { zlibSync } from "fflate";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { forRandomCases } from "../../../test/support/random-problem.ts";
import { interpret } from "../../formats/import/interpret.ts";
import { decodeLink, encodeLink } from "../../formats/link.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { evaluate } from "../../math/bridge/evaluate.ts";
import { agreementOf } from "../../math/checks/agreement.ts";
import { euler } from "../../math/integrators/euler.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { minus, norm } from "../../math/linalg/vector.ts";
import { midlineAt } from "../../math/objective.ts";
import { Cloud } from "../../math/particles/cloud.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { setSimulation } from "../../problem/edits/edit.ts";
import { changeIntervals, splitInterval } from "../../problem/edits/intervals.ts";
import { h1Problem } from "../../problem/presets/h1.ts";
import { Notes } from "../../problem/schema/notes.ts";
import { lockedChanges, measureGoals, meets } from "../goals.ts";
import { parseLesson } from "../parse-lesson.ts";
import { COURSE } from "./index.ts";

const measure = (problem, goal) => measureGoals(solveBridge(problem), problem, [goal])[0];
const revealed = (name) => COURSE[name].steps[1].question.reveal.problem;

test.each(Object.keys(COURSE))("the lesson %s is valid data, with a prediction and a challenge", (name) => {
  const [lesson, notes] = [COURSE[name], new Notes()];
  expect(parseLesson(JSON.parse(JSON.stringify(lesson)), notes).steps.map(({ text }) => text)).toEqual(
    lesson.steps.map(({ text }) => text),
  );
  expect([
    notes.lines(),
    lesson.steps.some(({ question }) => question),
    lesson.steps.some(({ goals, hint }) => goals && hint),
  ]).toEqual([[], true, true]);
});

describe("what the lessons say is true", () => {
  test("of Brownian motion and its bridge", () => {
    expectClose(measure(COURSE.brownian.steps[0].setup.problem, { figure: "spread", time: 0.3 }) ** 2, 0.3, 1e-14);
    expect((measure(revealed("brownian"), { figure: "spread" }) ** 2).toFixed(2)).toBe("0.25");
  });

  test("of control and score in the middle", () => {
    const { control, score } = evaluate(solveBridge(revealed("mixture")), 0.5, [[1.5, 0]]);
    expectClose([control, score], [3, 0, 0, 0], 1e-13);
  });

  test("of the learned guides", () => {
    const problem = revealed("anisotropy");
    expect(
      norm(minus(problem.protocol.intervals[4].nu, midlineAt(problem.objective.corridor, 0.45).position)).toFixed(2),
    ).toBe("0.55");
  });

  test("of the overshoot, which helps only in the right measure", () => {
    const { setup, goals } = COURSE.anisotropy.steps[2];
    const liftedTo = (height) => changeIntervals([4, 5], ({ nu }) => ({ nu: [nu[0], height] }))(setup.problem);
    const passes = (height) => meets(goals[0], measure(liftedTo(height), goals[0]));
    expect([1.1, 1.6, 2].map(passes)).toEqual([false, true, false]);
  });

  test("of the steps that Euler needs", () => {
    const { setup, goals } = COURSE["step-error"].steps[2];
    expect(
      [169, 170].map((steps) => meets(goals[0], measure(setSimulation({ steps })(setup.problem), goals[0]))),
    ).toEqual([false, true]);
  });

  test("of the upper entrance", () =>
    expectClose(evaluate(solveBridge(revealed("entrances")), 0, [[-0.3, 0.5]]).responsibilities, [0.5, 0.5], 1e-14));

  test.each([16, 32])("of the branching time in %i dimensions", (dimension) => {
    expect(
      measure(h1Problem({ dimension, branches: 4, locals: 2, protocol: "B2" }), {
        figure: "branchingTime",
        block: "branch",
      }).toFixed(3),
    ).toBe("0.488");
  });

  test.each([
    [256, false],
    [16_384, true],
  ])("of step error among %i particles", (count, shows) => {
    const bridge = solveBridge(revealed("step-error"));
    const { means, covariances, weights } = agreementOf(
      bridge,
      1,
      new Cloud(new StepTable(bridge, euler, 50), { seed: 0, count }).pointsAt(1),
      Matrix.identity(2),
    );
    const outside = ({ exact, measured, standardError }) => Math.abs(measured - exact) > 3 * standardError;
    expect([outside(covariances[0]), [...means, ...covariances, ...weights].some(outside)]).toEqual([shows, shows]);
  });
});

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

describe("links", () => {
  const stored = readFileSync("test/fixtures/link-v1.txt", "utf8").trim();
  const lesson = interpret(readFileSync("test/fixtures/lesson-v1.json")).contents.lesson;
  const linkOf = (bytes) => Buffer.from(zlibSync(bytes, { level: 1 })).toString("base64url");

  test("round-trip exactly", () =>
    forRandomCases(({ problem, time }) =>
      expect(decodeLink(encodeLink({ version: 1, setup: { problem, time } }))).toEqual({
        version: 1,
        setup: { problem, time },
      }),
    ));

  test("of version 1, and a lesson of version 1, open whole", () => {
    const problem = JSON.parse(readFileSync("test/fixtures/problem-v1.json", "utf8"));
    expect(decodeLink(`${stored.slice(0, 70)}%0A${stored.slice(70)}).`)).toMatchObject({
      setup: { problem, time: 0.25, layers: ["density", "trails"] },
      step: 1,
      student: "S",
      lesson,
    });
    expect(lesson.steps.map(({ setup }) => setup.problem.name)).toEqual(["E1 corridor", "E1 corridor"]);
  });

  test("say so wherever they are cut off", () => {
    for (let length = 0; length < stored.length; length += 7)
      expect(() => decodeLink(stored.slice(0, length))).toThrow(/link is cut off/);
  });

  test("cannot pass the limits", () => {
    const { setup } = decodeLink(stored);
    const edited = (change) => () =>
      decodeLink(linkOf(Buffer.from(JSON.stringify({ version: 1, setup: { ...setup, ...change } }))));
    expect(edited({ problem: { ...setup.problem, simulation: { particles: 1e9 } } })).toThrow(
      /simulation\.particles is 1000000000\. Make it at most/,
    );
    expect(
      edited({
        axes: [
          [1, 0, 0],
          [0, 1, 0],
        ],
      }),
    ).toThrow(/axes are not two orthonormal rows/);
    expect(() => decodeLink(linkOf(new Uint8Array(70 * 2 ** 20)))).toThrow(/unpacks to more than the limit/);
  });
});
