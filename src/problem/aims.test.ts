import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { coupledProblem, randomProblem } from "../../test/support/random-problem.ts";
import { readProblem, writeProblem } from "../formats/problem-file.ts";
import { learn } from "../index.ts";
import { minus, norm } from "../math/linalg/vector.ts";
import { EMPTY_OBJECTIVE } from "../math/objective.ts";
import { encodeProblem } from "./decode.ts";
import { addAim, changeAim, moveAim, removeAim } from "./edits/aims.ts";
import { setLearning } from "./edits/edit.ts";
import { setHorizon, setIntervalCount } from "./edits/intervals.ts";
import { addObstacle } from "./edits/obstacles.ts";
import { adviceOnCorridor, adviceBeforeLearning } from "./learning-advice.ts";
import { checkLearnable, learnerFor, learningSettingsOf, startingNotes } from "./learning.ts";
import { h1Problem } from "./presets/h1.ts";
import { PRESETS } from "./presets/index.ts";
import { SWEPT } from "./sweep.ts";
import { verdictsAfterLearning } from "./verdicts.ts";

const read = (file) => readProblem(JSON.stringify(file));
const e1 = PRESETS["e1-baseline"]();
const e1File = encodeProblem(e1);
/** A problem with four intervals and an empty objective. */
const plain = setIntervalCount(4)({ ...e1, objective: EMPTY_OBJECTIVE });
const PASS = { kind: "pass", time: 0.5, weight: 100, position: [1, -1] };
const VARIANCE = { kind: "variance", time: 0.5, weight: 100, value: 0.3 };
const aimed = (aim, settings = {}, problem = plain) => setLearning(settings)(addAim(aim)(problem));
const verdictOn = (problem) => verdictsAfterLearning(problem, learnerFor(problem).finish().bestProtocol)[0];

describe("the file", () => {
  test.each([
    ["an aim", addAim(PASS), removeAim(0)],
    ["an effort weight", setLearning({ effortWeight: 1 }), setLearning({ effortWeight: 0 })],
    ["a potential weight", setLearning({ potentialWeight: 1 }), setLearning({ potentialWeight: 0 })],
    ["guides", setLearning({ parameters: "guides" }), setLearning({ parameters: "free" })],
    ["blocks", setLearning({ parameters: "blocks" }), setLearning({ parameters: "free" })],
  ])("is of version 2 with %s, and without it has the bytes from before", (_, there, back) => {
    const before = setLearning({ parameters: "free" })(e1);
    const text = writeProblem(there(before));
    const { problem, notes } = readProblem(text);
    expect([encodeProblem(before).version, JSON.parse(text).version, notes, writeProblem(problem)]).toEqual([
      1,
      2,
      [],
      text,
    ]);
    expect(writeProblem(back(problem))).toBe(writeProblem(before));
  });

  test("of version 1 keeps the new names as the user's own, without effect", () => {
    const own = { ...e1File, objective: { ...e1File.objective, aims: "mine" }, learning: { effortWeight: 5 } };
    const { problem, notes } = read(own);
    expect(notes.join()).toMatch(/set "version" to 2\): objective.aims, learning.effortWeight/);
    const raised = readProblem(writeProblem(addAim(PASS)(problem))).problem;
    expect([problem.objective.aims, raised.objective.aims]).toEqual([[], [PASS]]);
    expect([problem, raised].map((each) => learningSettingsOf(each).effortWeight)).toEqual([0, 0]);
    expect(writeProblem(removeAim(0)(raised))).toBe(writeProblem(problem));
    expect(() => read({ ...e1File, learning: { parameters: "blocks" } })).toThrow(
      /a file of version 1 does not allow. Set "version" to 2/,
    );
  });

  test.each([
    [{ ...PASS, kind: "reach" }, /kind is the text "reach". Write "pass", "variance", "branching" or "commitment"/],
    [{ ...PASS, time: 1 }, /aims\[0\].time is 1. Give a time strictly between/],
    [{ ...PASS, time: 0 }, /aims\[0\].time is 0/],
    [{ ...PASS, weight: -1 }, /weight is -1/],
    [{ ...PASS, position: [1] }, /position has 1 entry/],
    [{ ...VARIANCE, value: 0 }, /value is 0. Make it greater than 0/],
    [{ ...VARIANCE, block: "trunk" }, /"trunk", which is not a block.*Define it under blocks/],
    [{ ...VARIANCE, kind: "commitment", value: 2 }, /at most 1/],
  ])("is refused with aim %j", (aim, message) =>
    expect(() => read({ ...e1File, version: 2, objective: { aims: [aim] } })).toThrow(message),
  );

  test.each([setHorizon(0.1), moveAim(0, 9), moveAim(0, -1), changeAim(0, { weight: 0 })])(
    "stays valid under edit %#",
    (edit) => {
      const edited = edit(addAim(PASS)(e1));
      expect(edited.objective.aims).not.toEqual([PASS]);
      expect(readProblem(writeProblem(edited))).toEqual({ problem: edited, notes: [] });
    },
  );
});

test("the default parameters are the paper's with a corridor, blocks above the plane, and otherwise free", () =>
  expect(
    [e1, plain, PRESETS.line(), PRESETS["h1-release"]()].map((each) => learningSettingsOf(each).parameters),
  ).toEqual(["paper", "free", "free", "blocks"]));

test.each([
  ["a point", aimed(PASS)],
  ["a variance", aimed(VARIANCE)],
  ["a branching time", aimed({ kind: "branching", time: 0.55, weight: 1000 }, { learnKappa: true })],
  ["a commitment time", aimed({ kind: "commitment", time: 0.6, weight: 1000 }, { learnKappa: true })],
  ["a point on a line", aimed({ ...PASS, position: [-1] }, {}, PRESETS.line())],
  ["a point in 5-D", aimed({ ...PASS, position: [1, 0, -1, 0, 1] }, {}, randomProblem(1, { dimension: 5 }))],
  [
    "a variance on matched legs",
    aimed({ ...VARIANCE, time: 0.9, value: 1.5 }, {}, coupledProblem(2, { shares: [0.3] })),
  ],
])("learning meets an aim of %s that the problem missed", (_, problem) => {
  expect(verdictsAfterLearning(problem, problem.protocol)[0].isMet).toBe(false);
  expect(verdictOn(problem)).toEqual({ isMet: true, reading: expect.any(String) });
});

describe("an aim that is not met", () => {
  test.each([
    ["guideReach", aimed({ ...PASS, position: [1, -6] }, { guideReach: 2 })],
    ["maxStiffness", aimed({ ...VARIANCE, value: 0.08 })],
    ["maxStiffness", aimed({ ...VARIANCE, value: 0.08 }, { parameters: "blocks" })],
    ["maxNoise", aimed({ ...VARIANCE, value: 1.5 }, { learnKappa: true, maxNoise: 1.5 })],
    ["minNoise", aimed({ ...VARIANCE, value: 0.3 }, { parameters: "guides", learnKappa: true, minNoise: 0.8 })],
    ["maxDrift", aimed({ ...VARIANCE, value: 0.7 }, { parameters: "guides", learnSigma: true, maxDrift: 0.6 })],
    ["lower bound on the stiffness", aimed({ ...VARIANCE, value: 1.2 })],
    ["Only the guide points", aimed(VARIANCE, { parameters: "guides" })],
  ])("names %s, and the remedy that it offers works", (name, problem) => {
    const { advice } = verdictOn(problem);
    expect([...(advice.bounds ?? []), advice.text].join()).toContain(name);
    expect(verdictOn(setLearning(advice.remedy.settings)(problem)).isMet).toBe(true);
  });

  test.each([
    [/^This aim can be met, but “Effort” outweighs it/, aimed({ ...PASS, weight: 0.3 }, { effortWeight: 1 })],
    [/the penalties outweigh it/, aimed({ ...PASS, weight: 0.01 })],
    [/conflicts with “Aim 2: Pass a point”/, addAim({ ...PASS, position: [1, 1] })(aimed(PASS))],
    [/weight is 0/, aimed({ ...PASS, weight: 0 })],
    [/waypoint fixes/, aimed(PASS, {}, { ...plain, waypoints: [{ time: 0.5, ...plain.target }] })],
  ])("blames no bound when the cause is %s", (cause, problem) => expect(verdictOn(problem).advice.text).toMatch(cause));

  test("names the bound that would stop it, even if the penalties kept learning far from that", () => {
    const quiet = SWEPT.noise.edit(1e-3)(plain);
    const { advice } = verdictOn(aimed({ kind: "commitment", time: 0.5, weight: 1000 }, {}, quiet));
    expect(advice.bounds).toEqual(["maxStiffness"]);
  });

  test("is in the library's notes", () =>
    expect(learn(encodeProblem(aimed({ ...VARIANCE, value: 0.01 }))).notes).toEqual([
      expect.stringMatching(
        /^Aim 1 is not met. The variance is [\d.]+, and the aim is 0.01 ± 0.0005. .*now 60.*learning.maxStiffness/,
      ),
    ]));
});

test("a corridor that the greatest stiffness keeps the cloud from says so, and the remedy lowers its loss", () => {
  const soft = setLearning({ parameters: "free", maxStiffness: 10 })(e1);
  const learner = learnerFor(soft).finish();
  const loosened = setLearning(adviceOnCorridor(soft, learner.bestProtocol).remedy.settings)(soft);
  expect(learnerFor(loosened).finish().bestLosses.corridor).toBeLessThan(learner.bestLosses.corridor - 0.05);
  expect(adviceOnCorridor(e1, e1.protocol)).toBeUndefined();
});

test("the opening problem is within its own bounds, and an obstacle bends only the part of its route that is near", () => {
  const opening = addObstacle([1.2, 0.7], 0.2)(PRESETS["winding-corridor"]());
  expect(adviceBeforeLearning(opening)).toBeUndefined();
  const learned = learnerFor(opening).finish().bestProtocol;
  const moves = learned.intervals.map(({ nu }, k) => norm(minus(nu, opening.protocol.intervals[k].nu)));
  expect([moves[1] > 0.5, moves[5] < 0.1]).toEqual([true, true]);
  expect(learned.intervals[3].beta[0][0]).toBeGreaterThan(400);
});

test("a guide that runs out of reach of the least cost gets a note", () => {
  const notesWith = (guideReach) => learn(encodeProblem(PRESETS["mean-field"]()), { guideReach }).notes;
  expect([notesWith(1), notesWith(8)]).toEqual([[expect.stringMatching(/as far as .*now 1.*learning.guideReach/)], []]);
});

test("blocks give one stiffness per block, or per coordinate, and guides leave β alone", () => {
  const h1 = setIntervalCount(3)(h1Problem({ dimension: 4, branches: 2, locals: 1, protocol: "B0" }));
  const learned = (problem, parameters) =>
    learn(encodeProblem(aimed({ ...PASS, position: [1, 1, 0, 0] }, {}, problem)), {
      parameters,
      optimizer: "adam",
      iterations: 20,
    }).problem.protocol.intervals[1];
  const [byBlock, byCoordinate] = [h1, { ...h1, blocks: [] }].map((each) => learned(each, "blocks").beta);
  for (const beta of [byBlock, byCoordinate]) expect(beta.flat().filter((entry) => entry !== 0)).toHaveLength(4);
  expect([byBlock[1][1] === byBlock[2][2], byCoordinate[1][1] === byCoordinate[2][2]]).toEqual([true, false]);
  expect(learned(h1, "guides").beta).toEqual(h1.protocol.intervals[1].beta);
  expect(startingNotes(h1)).toEqual([]);
  expect(startingNotes(randomProblem(1, { dimension: 3 })).join()).toMatch(/not one number per block/);
});

test.each(["paper", "free", "blocks", "guides"])(
  "learning of the %s parameters can go on from where it was",
  (parameters) => {
    const problem = setLearning({ parameters, learnKappa: true, learnSigma: true, optimizer: "adam", iterations: 15 })(
      e1,
    );
    const first = learnerFor(problem).finish();
    const numbers = ({ intervals }) => intervals.map(({ beta, nu, sigma, kappa }) => [beta, nu, sigma, kappa]);
    expectClose(numbers(learnerFor(problem, first.bestProtocol).currentProtocol), numbers(first.bestProtocol), 1e-9);
  },
);

test("what is too large to learn, or has nothing to commit to, is refused with a remedy", () => {
  const large = setLearning({ effortWeight: 1 })(h1Problem({ dimension: 64, branches: 2, locals: 1, protocol: "B0" }));
  const check = (problem) => () => checkLearnable(problem);
  for (const parameters of ["guides", "blocks", "free"])
    expect(check(setLearning({ parameters })(large))).not.toThrow();
  expect(check(setLearning({ parameters: "free", learnSigma: true })(large))).toThrow(
    /parameters, and the limit is 65,536/,
  );
  expect(check(setIntervalCount(33)(large))).toThrow(/at most 32. Use fewer intervals/);
  const single = { ...plain, target: { components: plain.target.components.slice(1) } };
  expect(check(aimed({ kind: "commitment", time: 0.5, weight: 1 }, {}, single))).toThrow(/only one ending/);
});
