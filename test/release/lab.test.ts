/** What the lab of release 0.2.0 wrote into links, collections and the browser's storage, byte for byte. */

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseCollection, writeCollection } from "../../src/formats/collection.ts";
import { fromStored, toStored } from "../../src/formats/document.ts";
import { fingerprint } from "../../src/formats/fingerprint.ts";
import { decodeLink, encodeLink, unpackLink } from "../../src/formats/link.ts";
import { readProblem, writeProblem } from "../../src/formats/problem-file.ts";
import { addAim, removeAim } from "../../src/problem/edits/aims.ts";
import { removeCorridor } from "../../src/problem/edits/corridor.ts";
import { rename, setCoupling, setDescription, setLearning, setSimulation } from "../../src/problem/edits/edit.ts";
import { setHorizon, splitInterval } from "../../src/problem/edits/intervals.ts";
import { addObstacle, removeObstacle } from "../../src/problem/edits/obstacles.ts";
import { addWaypoint, removeWaypoint } from "../../src/problem/edits/waypoints.ts";
import { Notes } from "../../src/problem/schema/notes.ts";
import { openTab } from "../support/tab.ts";

const released = (name) => readFileSync(`test/fixtures/release-0.2.0/${name}`, "utf8");

/** The fixtures hold each typed array of a stored document as `{ "Float64Array": [...] }` or the like. */
const TYPED_ARRAYS = { Float64Array, Uint32Array };
const storedText = (stored) =>
  JSON.stringify(stored, (_, value) => (ArrayBuffer.isView(value) ? { [value.constructor.name]: [...value] } : value));
const storedFrom = (text) =>
  JSON.parse(text, (_, value) => {
    const type = Object.keys(TYPED_ARRAYS).find((name) => value?.[name]);
    return type ? TYPED_ARRAYS[type].from(value[type]) : value;
  });

test.each(["problem", "task", "hand-in"])("the link to a %s opens, and is written again as it was", (name) => {
  const link = released(`lab/link-${name}.txt`);
  const shared = decodeLink(link);
  expect(writeProblem(shared.setup.problem)).toBe(
    writeProblem(readProblem(released("inputs/own-fields-v2.json")).problem),
  );
  expect(encodeLink(shared)).toBe(link);
});

test("a collection opens, and is written again as it was", () => {
  const text = released("lab/collection.json");
  const documents = parseCollection(JSON.parse(text), new Notes());
  expect(documents.map(({ document }) => document.history.present.problem.name)).toEqual(["Edited", undefined]);
  expect(writeCollection(documents)).toEqual([text]);
});

test.each([
  [1, "inputs/own-fields-v2.json"],
  [2, "inputs/large.json"],
])("a stored document of version %i opens, and is stored again as it was", (version, input) => {
  const text = released(`lab/document-v${version}.json`);
  const document = fromStored(storedFrom(text));
  expect(writeProblem(document.history.past[0].problem)).toBe(writeProblem(readProblem(released(input)).problem));
  expect(toStored(document).version).toBe(version);
  expect(storedText(toStored(document))).toBe(text);
});

test("a task's link leads to the attempt that the release saved for it", async () => {
  const tab = await openTab();
  await tab.openShared(decodeLink(released("lab/link-task.txt")));
  expect(tab.currentLesson().attempt).toEqual(JSON.parse(released("lab/attempt.json")));
});

/** They raise and lower the version, write defaults, and add fields in another order than a file has them. */
const EDITS = {
  "write the default steps": setSimulation({ steps: 600 }),
  "match the ends": setCoupling("matched"),
  describe: setDescription("Edited"),
  "add an aim": addAim({ kind: "branching", time: 0.5, weight: 1 }),
  "add an obstacle": addObstacle([1, 1], 0.5),
  rename: rename("Renamed"),
  "weigh the effort": setLearning({ effortWeight: 1 }),
  "add a waypoint": (problem) => addWaypoint(0.125, problem.target.components)(problem),
  "run as an ODE": setSimulation({ stochasticity: 0, integrator: "heun" }),
  "double the horizon": setHorizon(2),
  "split an interval": splitInterval(0),
  "remove the corridor": removeCorridor,
  "remove an obstacle": removeObstacle(0),
  "remove an aim": removeAim(0),
  "remove a waypoint": removeWaypoint(0),
  "unmatch the ends": setCoupling("independent"),
  "stop weighing the effort": setLearning({ effortWeight: 0 }),
  "run as the SDE": setSimulation({ stochasticity: 1, integrator: "euler" }),
};

test.each(["own-fields-v1", "own-fields-v2", "written-defaults", "empty-sections"])(
  "after each edit of %s, the file and the link have the release's bytes",
  (name) => {
    let { problem } = readProblem(released(`inputs/${name}.json`));
    const written = {};
    for (const [label, edit] of Object.entries(EDITS)) {
      problem = edit(problem);
      const link = encodeLink({ version: 1, setup: { problem } });
      written[label] = { file: fingerprint(writeProblem(problem)), link: fingerprint(unpackLink(link)) };
    }
    expect(written).toEqual(JSON.parse(released(`lab/edits-${name}.json`)));
  },
);
