import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { colourOf, frameOf, latticePoints } from "../../../test/support/frames.ts";
import { pixelsOf, readGrid, useRenderers } from "../../../test/support/gpu.ts";
import { coupledProblem, randomProblem } from "../../../test/support/random-problem.ts";
import { vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { evaluate } from "../../math/bridge/evaluate.ts";
import { exact } from "../../math/integrators/exact.ts";
import { largest, rowsOf } from "../../math/linalg/vector.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { fillGrid } from "../cpu/fields.ts";
import { ARROW_STRIDE } from "../frame.ts";
import { densityStyleOf, gridLattice, pointStylesOf } from "../style.ts";
import { frameDataOf } from "../worker/frame-data.ts";
import { GpuFields } from "./gpu-fields.ts";
import { packFrameData } from "./pack.ts";

const createRenderer = useRenderers();

const CASES = [
  ["a point with drift", randomProblem(31), [0, 0]],
  ["samples", randomProblem(32, { source: "samples" }), [0, 0]],
  ["a mixture", randomProblem(33, { source: "mixture" }), [0.5, -1]],
  ["a Schrödinger bridge", coupledProblem(37, { coupling: "schrodinger" }), [0, 0]],
  ["a matched waypoint", coupledProblem(38, { shares: [0.45] }), [0, 0]],
  [
    "a waypoint after a point",
    coupledProblem(39, { source: "point", coupling: "independent", shares: [0.45] }),
    [0, 0],
  ],
  ["a scene far from the origin", vectorProblem("far-from-origin"), [99, 100]],
];

const gridOnGpu = (lattice, packed, style) =>
  readGrid((device, pipelines) => {
    const fields = new GpuFields(device, pipelines);
    fields.fillGrid(lattice, packed, style);
    return fields.grid.texture;
  });

describe.each(["gpu", "cpu"])("on the %s", (kind) => {
  test.each(CASES)("the grid holds the exact density and responsibilities: %s", async (_, problem, centre) => {
    const bridge = solveBridge(problem);
    const table = new StepTable(bridge, exact, 4);
    for (const [share, map] of [
      [0.3, true],
      [0.7, false],
      [1, true],
    ]) {
      const frame = frameOf(problem, share * bridge.horizon, { centre, layers: { density: true, map } });
      const frameData = frameDataOf(table, frame, Infinity);
      const lattice = gridLattice(frame.viewport, frameData.cell);
      const grid =
        kind === "gpu"
          ? await gridOnGpu(lattice, packFrameData(table, frame, frameData), densityStyleOf(frame, frameData))
          : fillGrid(lattice, frameData, map, frame.palette);

      const exact = evaluate(bridge, frame.time, latticePoints(lattice, centre));
      const peak = largest(
        evaluate(
          bridge,
          frame.time,
          exact.marginal.components.map(({ mean }) => mean),
        ).logDensity,
      );
      rowsOf(grid, 4).forEach((cell, i) => {
        // A logit has an error of a few float32 roundings, relative to its size. That gives a responsibility an
        // absolute error of the same amount.
        const tolerance = 2e-6 * (10 + Math.abs(cell[3]));
        const wanted = [...colourOf(exact.responsibilities[i]), exact.logDensity[i] - peak];
        if (!cell.every((value, j) => Math.abs(value - wanted[j]) <= tolerance))
          expect(cell, `cell ${i}`).toEqual(wanted);
      });
    }
  });

  test.each(CASES)("the arrows are the exact control, score and velocity: %s", async (_, problem, centre) => {
    const bridge = solveBridge(problem);
    const renderer = createRenderer(kind);
    const run = { problem, integrator: "exact", steps: 4, seed: 0 };
    for (const time of [0, 0.02, 0.6 * bridge.horizon, bridge.horizon]) {
      const { arrows } = await renderer.render(run, frameOf(problem, time, { centre, layers: { control: true } }));
      expect(arrows === null).toBe(time === 0 && problem.source.kind === "samples");
      if (!arrows) continue;
      const { control, score, velocity } = evaluate(bridge, time, latticePoints(arrows.lattice, centre));
      rowsOf(arrows.values, ARROW_STRIDE).forEach((values, i) => {
        expectClose(values.slice(0, 2), control[i], 1e-4, `control at t = ${time}`);
        expectClose(values.slice(2, 4), score?.[i] ?? [0, 0], 1e-4, `score at t = ${time}`);
        expectClose(values.slice(4, 6), velocity?.[i] ?? [0, 0], 1e-4, `velocity at t = ${time}`);
      });
    }
  });
});

test.each(CASES)("both back ends paint the same picture: %s", async (_, problem, centre) => {
  const run = { problem, integrator: "euler", steps: 200, seed: 3 };
  const frame = frameOf(problem, 0.8, {
    particles: 300,
    centre,
    layers: { route: true, density: true, map: true, lookUp: true },
  });
  const gpu = await pixelsOf(createRenderer("gpu"), run, frame);
  const cpu = await pixelsOf(createRenderer("cpu"), run, frame);
  expect(gpu.filter((level) => level < 100).length).toBeGreaterThan(1000);
  // Rasterisers snap vertices to a sixteenth of a pixel, which changes the coverage of an edge pixel by up to a
  // sixteenth.
  expectClose(gpu, cpu, 32 / 255, "level", 0);
  expect(gpu.reduce((total, level, i) => total + Math.abs(level - cpu[i]), 0) / gpu.length).toBeLessThan(0.5);
});

test.each([
  ["wide, on the coarsest grid", 0.5, 140, 8],
  ["as steep as the grid allows", 0.004, 30, 3],
])("both back ends paint the same density: %s", async (_, time, scale, cell) => {
  const problem = vectorProblem("e1-baseline");
  const run = { problem, integrator: "exact", steps: 4, seed: 0 };
  const frame = frameOf(problem, time, { centre: [2 * time, 0], scale, layers: { density: true } });
  expect(frameDataOf(new StepTable(solveBridge(problem), exact, 4), frame, Infinity).cell).toBe(cell);
  const gpu = await pixelsOf(createRenderer("gpu"), run, frame);
  const cpu = await pixelsOf(createRenderer("cpu"), run, frame);
  expect(gpu.filter((level) => level < 170).length).toBeGreaterThan(20);
  expectClose(gpu, cpu, 32 / 255, "level", 0);
  expect(gpu.reduce((total, level, i) => total + Math.abs(level - cpu[i]), 0) / gpu.length).toBeLessThan(0.5);
});

test.each(
  ["gpu", "cpu"].flatMap((kind) => [
    [kind, randomProblem(34, { dimension: 3 })],
    [kind, coupledProblem(34, { dimension: 3, shares: [0.3] })],
  ]),
)(
  "on the %s a particle and its look-up are drawn where they belong, in the responsibilities' colour, case %#",
  async (kind, problem) => {
    const run = { problem, integrator: "exact", steps: 20, seed: 2 };
    const renderer = createRenderer(kind);
    await renderer.render(run, frameOf(problem, 0.7, { particles: 1 }));
    const point = [...(await renderer.readPositions())];
    const { responsibilities, lookUp } = evaluate(solveBridge(problem), 0.7, [point]);
    const middle = 4 * (75 * 186 + 93);

    const disc = await pixelsOf(
      createRenderer(kind),
      run,
      frameOf(problem, 0.7, { particles: 1, centre: point.slice(0, 2), scale: 5000 }),
    );
    const [{ opacity }] = pointStylesOf(frameOf(problem, 0.7, { particles: 1 }), Infinity);
    expectClose(
      disc.slice(middle, middle + 3),
      colourOf(responsibilities[0]).map((level) => 255 * (1 - opacity + opacity * level)),
      1 / 255,
      "",
      255,
    );
    const layers = { particles: false, lookUp: true };
    const ring = await pixelsOf(
      createRenderer(kind),
      run,
      frameOf(problem, 0.7, { particles: 1, centre: lookUp[0].slice(0, 2), scale: 5000, layers }),
    );
    const inked = (dx) => Math.min(...ring.slice(middle + 4 * dx, middle + 4 * dx + 3)) < 200;
    expect([-7, -5, 0, 4, 6].map(inked)).toEqual([false, true, false, true, false]);
  },
);
