/**
 * Simulates a future change of the file format. It adds a made-up coupling and a list form of `kappa` to version 3 in
 * the table of versions, and checks that files of older versions are read as before.
 */

import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { readProblem, writeProblem } from "../formats/problem-file.ts";
import { decodeProblem, encodeProblem, withFields } from "./decode.ts";
import { changeComponent } from "./edits/components.ts";
import { setCoupling } from "./edits/edit.ts";
import { changeIntervals } from "./edits/intervals.ts";
import { Notes } from "./schema/notes.ts";
import { parseProblem } from "./schema/parse-problem.ts";

vi.mock("./versions.ts", async (original) => {
  const { VERSIONS } = await original();
  const newest = VERSIONS.at(-1);
  const values = { ...newest.values, coupling: ["schrodinger", "third"], "protocol.intervals.kappa": [Array.isArray] };
  return { VERSIONS: VERSIONS.with(-1, { ...newest, values }), NEWEST_VERSION: 3 };
});
vi.mock("../math/model.ts", async (original) => {
  const module = await original();
  return { ...module, COUPLINGS: [...module.COUPLINGS, "third"] };
});

const released = (name) => readFileSync(`test/fixtures/release-0.2.0/${name}`, "utf8");
const ANSWERS = JSON.parse(released("shapes.json"));
const OLDER = ["own-fields-v1.json", "own-fields-v2.json"];
const fileOf = (name) => JSON.parse(released(`inputs/${name}`));
const parse = (file) => parseProblem(file, new Notes());

test.each([...OLDER, "written-defaults.json"])("%s is read and written as the release did", (name) => {
  const { texts } = ANSWERS[`the library's shapes of test/fixtures/release-0.2.0/inputs/${name}`];
  const problem = parse(fileOf(name));
  expect([JSON.stringify(encodeProblem(problem)), writeProblem(problem)]).toEqual([texts[0], texts[2]]);
});

test("version 2 keeps the meaning of its own fields, and the later fields have none in it", () => {
  const { problem, notes } = readProblem(released("inputs/own-fields-v2.json"));
  expect([problem.coupling, problem.waypoints.length, problem.simulation.stochasticity]).toEqual(["matched", 1, 0.5]);
  expect([problem.target.components[0].class, problem.simulation.guidance]).toEqual([undefined, undefined]);
  expect([problem.objective.obstacles[0].risk, problem.objective.plane]).toEqual([undefined, [0, 1]]);
  expect(notes.join()).toContain(
    'set "version" to 3): target.components[0].class, objective.obstacles[0].risk, objective.plane, simulation.guidance',
  );
});

const setClass = (name) => changeComponent("target", 0, { class: name });
const setGuidance = (guidance) => (problem) => withFields(problem, { simulation: { guidance } });
const setNoise = (kappa) => changeIntervals([0], () => ({ kappa }));

test.each(
  OLDER.flatMap((name) => [
    [name, "a field within a list", setClass("new"), () => setClass(undefined)],
    [name, "a field of a section", setGuidance({ weight: 2 }), () => setGuidance(undefined)],
    [name, "a named value", setCoupling("third"), ({ coupling }) => setCoupling(coupling)],
    [name, "a new form", setNoise([1, 2]), () => setNoise(1)],
  ]),
)("%s is of version 3 while it has %s, and keeps the user's own fields", (name, _, there, backTo) => {
  const problem = parse(fileOf(name));
  const raised = encodeProblem(there(problem));
  expect(raised.version).toBe(3);
  expect(raised.target.components[0]["class (version 2)"]).toBe(fileOf(name).target.components[0].class);
  expect(raised.simulation["guidance (version 2)"]).toEqual(fileOf(name).simulation.guidance);
  expect(writeProblem(backTo(problem)(decodeProblem(raised)))).toBe(writeProblem(problem));
});

test("a later value is refused with the version that it needs, unless its field is the user's own", () => {
  const [first, second] = OLDER.map(fileOf);
  expect(() => parse({ ...second, coupling: "third" })).toThrow(
    /which a file of version 2 does not allow. Set "version" to 3/,
  );
  expect(() => parse({ ...second, coupling: "fourth" })).toThrow(/Write "independent" or "matched" there/);
  const protocol = { breaks: [0, 1], intervals: [{ beta: 1, nu: [0, 0], kappa: [1, 2] }] };
  expect(() => parse({ ...second, protocol })).toThrow(
    /intervals\[0\].kappa is a list, which a file of version 2 does not allow/,
  );
  expect(parse({ ...second, version: 3, coupling: "third" }).coupling).toBe("third");
  expect(parse({ ...first, Coupling: "third" }).coupling).toBe("independent");
});
