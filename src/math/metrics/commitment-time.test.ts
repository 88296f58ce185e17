import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { setHorizon } from "../../problem/edits/intervals.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import { readingsOf, reportOf } from "../../problem/report.ts";
import { SWEPT } from "../../problem/sweep.ts";
import { solveBridge } from "../bridge/bridge.ts";
import { largest } from "../linalg/vector.ts";
import { commitmentTimeOf } from "./commitment-time.ts";
import { commitmentCurve } from "./commitment.ts";
import { curvesOf } from "./curves.ts";

const e1 = PRESETS["e1-baseline"]();
const reportFor = (problem) => reportOf(solveBridge(problem), problem);
const withEndings = (components) => ({ ...e1, target: { components } });
const [upper] = e1.target.components;

test("E1 commits at 0.8567", () =>
  expect(reportFor(e1)).toMatchObject({ commitmentTime: expect.closeTo(0.8567, 4), commitmentTimeError: 0 }));

test.each([
  ["one ending", [upper], /one ending/],
  ["one ending that has weight", [upper, { ...upper, mean: [3, -3], weight: 0 }], /one ending/],
  ["endings that overlap", [upper, { ...upper, mean: [3, 0.4] }], /never reaches/],
])("with %s it is null, and the lab says why", (_, components, why) => {
  const problem = withEndings(components);
  expect(reportFor(problem).commitmentTime).toBeNull();
  expect(readingsOf(solveBridge(problem), problem).find(({ metric }) => metric === "commitmentTime").whyAbsent).toMatch(
    why,
  );
});

test("matched streams are committed from the start, and a leg with one ending is passed over", () => {
  expect(reportFor(PRESETS["crossing-streams"]()).commitmentTime).toBe(0);
  const held = { ...e1, waypoints: [{ time: 0.5, components: [upper] }] };
  expect(reportFor(held).commitmentTime).toBeGreaterThan(0.8);
});

test("a sampled time is within its error of the one by quadrature", () => {
  const flat = PRESETS["free-bridge"]();
  const lift = (point) => [...point, 0];
  const widen = (rows, last) => [...rows.map(lift), [0, 0, last]];
  const intervals = flat.protocol.intervals.map((own) => ({
    ...own,
    beta: widen(own.beta, 0),
    sigma: widen(own.sigma, 0),
    nu: lift(own.nu),
  }));
  const components = flat.target.components.map((own) => ({
    ...own,
    mean: lift(own.mean),
    covariance: widen(own.covariance, 1),
  }));
  const lifted = {
    ...flat,
    protocol: { ...flat.protocol, intervals },
    source: { kind: "point", position: lift(flat.source.position) },
    target: { components },
  };
  const [exact, sampled] = [flat, lifted].map((problem) => commitmentTimeOf(solveBridge(problem)));
  expect([exact.standardError, sampled.standardError > 0, sampled.standardError < 0.005]).toEqual([0, true, true]);
  expectClose(sampled.value, exact.value, 4 * sampled.standardError, "", 0);
});

describe.each([
  ["little noise", SWEPT.noise.edit(1e-5)(e1)],
  ["a long horizon", setHorizon(1000)(e1)],
])("with %s", (_, problem) => {
  const bridge = solveBridge(problem);

  test("commitment is ½ at the commitment time", () =>
    expectClose(commitmentCurve(bridge)(commitmentTimeOf(bridge).value).value, 0.5, 1e-8));

  test("its curve rises in small steps", () => {
    const values = curvesOf(bridge).map(({ commitment }) => commitment.value);
    expect(values.at(-1)).toBeGreaterThan(0.9);
    expect(largest(values.slice(1).map((value, i) => value - values[i]))).toBeLessThan(0.1);
  });
});

test("a block that never branches says why, and keeps its number in the report", () => {
  const h1 = PRESETS["h1-release"]();
  const reasonsIn = (problem) =>
    readingsOf(solveBridge(problem), problem).flatMap(({ block, whyAbsent }) => (block ? [whyAbsent ?? null] : []));
  expect(reasonsIn(h1)).toEqual([expect.stringMatching(/too close/), null, expect.stringMatching(/too close/)]);
  expect(reportFor(h1).branchingTimes.trunk).toBeGreaterThan(0);
  const wide = { ...PRESETS["crossing-streams"](), blocks: [{ name: "both", size: 2 }] };
  expect(reasonsIn(wide)).toEqual([expect.stringMatching(/from the start/)]);
});
