import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { randomFile } from "../../test/support/random-problem.ts";
import { DEFAULT_LEARNING } from "../math/learning/settings.ts";
import { decodeProblem, encodeProblem, isChosen } from "./decode.ts";
import { rename, setCoupling, setSimulation } from "./edits/edit.ts";
import { DEFAULT_SIMULATION, isSame, isSameModel } from "./problem.ts";
import { Notes } from "./schema/notes.ts";
import { parseProblem } from "./schema/parse-problem.ts";

const file = randomFile(1);
const plain = decodeProblem(file);

test("a decoded problem has every default, and no version", () => {
  const { protocol, source, target } = file;
  expect({ ...plain, layout: undefined }).toEqual({
    ...{ protocol, source, target, coupling: "independent", waypoints: [], blocks: [] },
    ...{
      objective: { obstacles: [], aims: [], plane: [0, 1] },
      learning: DEFAULT_LEARNING,
      simulation: DEFAULT_SIMULATION,
    },
  });
});

test("the user's own fields reach no setting, whatever their names", () => {
  const own = JSON.parse(readFileSync("test/fixtures/release-0.2.0/inputs/own-fields-v1.json", "utf8"));
  const { coupling, waypoints, objective, learning, simulation, coordinates, dataUnits } = parseProblem(
    own,
    new Notes(),
  );
  expect([coupling, waypoints, objective.aims, coordinates, dataUnits]).toEqual([
    "independent",
    [],
    [],
    undefined,
    undefined,
  ]);
  expect([learning, simulation]).toEqual([DEFAULT_LEARNING, { ...DEFAULT_SIMULATION, seed: 3 }]);
});

test.each([
  '{"__proto__": {"own": 1}, "constructor": null, "layout": 2, "simulation": {"toString": 3, "section": 4}}',
  '{"coupling": "mine", "coupling (version 1)": "mine too"}',
])("the own fields %s are written as they were", (text) => {
  const given = { ...file, ...JSON.parse(text) };
  expect(JSON.stringify(encodeProblem(structuredClone(decodeProblem(given))))).toBe(JSON.stringify(given));
});

test.each([
  [
    "a number",
    2,
    [
      [2, 0],
      [0, 2],
    ],
  ],
  [
    "a list",
    [2, 3],
    [
      [2, 0],
      [0, 3],
    ],
  ],
  [
    "a matrix that is symmetric up to rounding",
    [
      [2, 1 + 2 ** -30],
      [1 - 2 ** -30, 3],
    ],
    [
      [2, 1],
      [1, 3],
    ],
  ],
])("a symmetric matrix that is given as %s is read without a note", (_, given, matrix) => {
  const notes = new Notes();
  const protocol = { breaks: [0, 1], intervals: [{ beta: given, nu: [0, 0] }] };
  const target = { components: [{ weight: 1, mean: [1, 1], covariance: given }] };
  const problem = parseProblem({ ...file, protocol, target }, notes);
  expect([problem.protocol.intervals[0].beta, problem.target.components[0].covariance]).toEqual([matrix, matrix]);
  expect(notes.lines()).toEqual([]);
});

test("a setting that is chosen is written even if it equals its default", () => {
  const chosen = setSimulation({ particles: DEFAULT_SIMULATION.particles })(plain);
  expect([plain, chosen].map((problem) => isChosen(problem, "particles"))).toEqual([false, true]);
  expect([plain, chosen].map((problem) => encodeProblem(problem).simulation)).toEqual([undefined, { particles: 1024 }]);
  expect(isSame(plain, chosen)).toBe(false);
});

test("a value that was set by a plain copy is written too", () => {
  const copy = { ...plain, name: "Copy", simulation: { ...plain.simulation, stochasticity: 0 } };
  expect(encodeProblem(copy)).toEqual({ ...file, version: 2, name: "Copy", simulation: { stochasticity: 0 } });
});

test("an edit leaves the other parts the same objects, so that nothing is computed again", () => {
  const edited = setSimulation({ seed: 1 })(rename("Other")(plain));
  for (const key of ["protocol", "source", "target", "waypoints", "objective", "blocks", "learning"])
    expect(edited[key], key).toBe(plain[key]);
  expect(encodeProblem(edited).protocol).toBe(plain.protocol);
  expect([isSameModel(edited, plain), isSameModel(setCoupling("matched")(plain), plain)]).toEqual([true, false]);
});
