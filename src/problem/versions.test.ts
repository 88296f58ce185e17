import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { coupledFile, coupledProblem, randomFile } from "../../test/support/random-problem.ts";
import { readProblem, writeProblem } from "../formats/problem-file.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { mixtureOf, momentsOf } from "../math/bridge/mixture.ts";
import { decodeProblem, encodeProblem } from "./decode.ts";
import { addComponent, changeComponent, componentsOn } from "./edits/components.ts";
import { setCoupling, setSimulation } from "./edits/edit.ts";
import { setHorizon } from "./edits/intervals.ts";
import { splitComponent } from "./edits/split.ts";
import { addWaypoint, moveWaypoint, removeWaypoint } from "./edits/waypoints.ts";

const read = (file, options) => readProblem(JSON.stringify(file), options);
const plain = read(randomFile(1, { source: "mixture" })).problem;
const plainFile = encodeProblem(plain);
const { components } = plain.target;

const THERE_AND_BACK = [
  ["a coupling", setCoupling("matched"), setCoupling("independent")],
  ["a waypoint", addWaypoint(0.5, components), removeWaypoint(0)],
  ["a stochasticity", setSimulation({ stochasticity: 0 }), setSimulation({ stochasticity: 1 })],
];

test.each(THERE_AND_BACK)("%s makes a file of version 2, and without it the bytes are as before", (_, there, back) => {
  const text = writeProblem(there(plain));
  const { problem, notes } = readProblem(text);
  expect([JSON.parse(text).version, notes, writeProblem(problem)]).toEqual([2, [], text]);
  expect(writeProblem(back(problem))).toBe(writeProblem(plain));
});

test("Heun's method needs version 2, and the other settings do not", () => {
  const versionWith = (settings) => encodeProblem(setSimulation(settings)(plain)).version;
  expect([{ integrator: "heun" }, { integrator: "exact", steps: 9, stochasticity: 1 }].map(versionWith)).toEqual([
    2, 1,
  ]);
  expect(() => read({ ...plainFile, simulation: { integrator: "heun" } })).toThrow(/Set "version" to 2/);
});

test("a file of version 2 that needs nothing new is written as version 1", () =>
  expect(writeProblem(read({ ...plainFile, version: 2, coupling: "independent", waypoints: [] }).problem)).toBe(
    writeProblem(plain),
  ));

describe("in version 1, a field with a new name", () => {
  const own = { ...plainFile, waypoints: "mine", mine: 1, Coupling: "matched", simulation: { stochasticity: 0 } };
  const { problem, notes } = read(own);
  const isPapers = (given) => solveBridge(given).paperLeg !== undefined && given.simulation.stochasticity === 1;

  test("is kept, has no effect, and gets a note that names the remedy", () => {
    expect(JSON.parse(writeProblem(problem))).toEqual(own);
    expect(isPapers(problem)).toBe(true);
    expect(notes.join()).toMatch(/set "version" to 2\): simulation.stochasticity, waypoints, Coupling/);
  });

  test("stays without effect when an edit raises the version, even after saving", () => {
    const raised = readProblem(writeProblem(setSimulation({ integrator: "heun" })(problem))).problem;
    const file = encodeProblem(raised);
    expect([file.version, isPapers(raised), file["waypoints (version 1)"]]).toEqual([2, true, "mine"]);
  });

  test.each(THERE_AND_BACK)("comes back after %s has come and gone", (_, there, back) =>
    expect(writeProblem(back(there(problem)))).toBe(writeProblem(problem)),
  );
});

test.each([
  [2, 1000, 'The protocol has 1,000 intervals, which is too many for a file of version 2. Set "version" to 3.'],
  [3, 2000, "The protocol has 2,000 intervals, and the limit is 1,024. Merge neighbouring intervals."],
])("a file of version %i with %i intervals is refused in terms of its intervals", (version, count, message) => {
  const breaks = Array.from({ length: count + 1 }, (_, k) => k / count);
  const intervals = Array(count).fill(plain.protocol.intervals[0]);
  expect(() => read({ ...plainFile, version, protocol: { breaks, intervals } })).toThrow(message);
});

const coupled = coupledFile(2, { shares: [0.3, 0.7] });
const [first, second] = coupled.waypoints;
const many = (count) => Array(count).fill(components[0]);

test.each([
  [{ version: 4 }, /up to version 3/],
  [{ coupling: "optimal" }, /coupling is the text "optimal". Write "independent" or "matched"/],
  [{ waypoints: [{ ...first, time: 0 }] }, /waypoints\[0\].time is 0. Give a time strictly between/],
  [{ waypoints: [{ ...first, time: 9 }] }, /waypoints\[0\].time is 9/],
  [{ waypoints: [second, first] }, /waypoints\[1\].time .* does not come after/],
  [{ waypoints: [first, first] }, /waypoints\[1\].time .* does not come after/],
  [{ waypoints: Array(65).fill(first) }, /^The problem has 65 waypoints, and the limit is 64/],
  [{ waypoints: [{ time: 0.5, components: [] }] }, /waypoints\[0\].components has 0 entries/],
  [
    { waypoints: [{ time: 0.5, components: [{ ...components[0], mean: [1] }] }] },
    /waypoints\[0\].components\[0\].mean has 1 entry/,
  ],
  [
    { waypoints: [{ time: 0.5, components: [{ ...components[0], covariance: -1 }] }] },
    /waypoints\[0\].components\[0\].covariance/,
  ],
  [
    { waypoints: [{ time: 0.5, components: many(200) }], target: { components: many(200) } },
    /target needs every pair .* 16,384 pairs/,
  ],
  [{ simulation: { stochasticity: 5 } }, /at most 4/],
  [{ source: { kind: "samples", points: [[0, 0]] } }, /source is a list of points.*Fit a mixture/],
])("refuses case %# with its cause and remedy", (change, message) =>
  expect(() => read({ ...coupled, ...change })).toThrow(message),
);

test("a source of points that is refused can be fitted instead", () => {
  const points = Array.from({ length: 60 }, (_, n) => [10 * (n % 2) + Math.sin(n), Math.cos(3 * n)]);
  const { problem } = read({ ...coupled, source: { kind: "samples", points } }, { fit: true, components: 2 });
  expect(problem.source.components.map(({ mean }) => Math.round(mean[0]) + 0).sort()).toEqual([0, 10]);
  expect([problem.coupling, problem.waypoints.length]).toEqual(["matched", 2]);
});

test("points that are too few to fit become a Gaussian each", () => {
  const points = [
    [0, 1],
    [0, -1],
  ];
  const { problem, notes } = read({ ...coupled, source: { kind: "samples", points } }, { fit: true });
  expect(problem.source.components.map(({ mean }) => mean)).toEqual(points);
  expect(notes.join()).toMatch(/too few points to fit a mixture, so each point became a Gaussian/);
});

test.each([
  moveWaypoint(0, 99),
  moveWaypoint(1, -1),
  setHorizon(0.01),
  addWaypoint(0.01, components),
  addComponent(1, [0, 0]),
  changeComponent(0, 1, { mean: [3, 3] }),
  splitComponent(1, 0, 8),
])("edit %# of a problem with waypoints leaves a valid one", (edit) => {
  const edited = edit(decodeProblem(coupled));
  expect(edited).not.toEqual(decodeProblem(coupled));
  expect(readProblem(writeProblem(edited))).toEqual({ problem: edited, notes: [] });
});

test.each(["source", "target", 0].flatMap((side) => [2, 3, 8].map((count) => [side, count])))(
  "splitting a component of %s in %i keeps the mixture's mean and covariance",
  (side, count) => {
    const problem = coupledProblem(3, { dimension: 3, shares: [0.5] });
    const [before, after] = [problem, splitComponent(side, 1, count)(problem)].map((each) => componentsOn(each, side));
    expect(after).toHaveLength(before.length + count - 1);
    for (const key of ["mean", "covariance"])
      expectClose(momentsOf(mixtureOf(after))[key], momentsOf(mixtureOf(before))[key], 1e-13, key);
  },
);
