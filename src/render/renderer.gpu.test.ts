import { describe, expect, onTestFinished, test } from "vitest";
import { expectClose } from "../../test/support/close.ts";
import { frameOf } from "../../test/support/frames.ts";
import { pixelsOf, useRenderers } from "../../test/support/gpu.ts";
import { randomProblem } from "../../test/support/random-problem.ts";
import { vectorProblem } from "../../test/support/vectors.ts";
import { solveBridge } from "../math/bridge/bridge.ts";
import { evaluate } from "../math/bridge/evaluate.ts";
import { exact } from "../math/integrators/exact.ts";
import { range, rowsOf, sum } from "../math/linalg/vector.ts";
import { Cloud } from "../math/particles/cloud.ts";
import { StepTable } from "../math/particles/step-table.ts";
import { changeIntervals } from "../problem/edits/intervals.ts";
import { PRESETS } from "../problem/presets/index.ts";
import { windingCorridor } from "../problem/presets/winding-corridor.ts";
import { openGpuBackend } from "./gpu/gpu-backend.ts";
import { Renderer } from "./renderer.ts";
import { startColour } from "./start-colours.ts";
import { TALLY_CERTAINTY } from "./style.ts";

const createRenderer = useRenderers();
const runOf = (problem, integrator = "euler") => ({ problem, integrator, steps: 600, seed: 4 });
const inkOf = (pixels) => pixels.reduce((total, level) => total + 255 - level, 0);
const differenceOf = (a, b) => a.reduce((total, level, i) => total + Math.abs(level - b[i]), 0);

describe.each(["gpu", "cpu"])("on the %s", (kind) => {
  test("while a guide point is dragged, every particle is drawn where the release will put it", async () => {
    const before = windingCorridor();
    const after = runOf(changeIntervals([2], () => ({ nu: [2.2, 0.6] }))(before), "exact");
    const frame = frameOf(before, 0.38, { particles: 4096, centre: [2, 0.3], scale: 80 });
    const renderer = createRenderer(kind);
    const still = await pixelsOf(renderer, runOf(before, "exact"), frame);
    const draft = await renderer.render(after, frame, { draft: true });
    expect([draft.frame.particles, draft.approximate]).toEqual([4096, true]);
    const dragged = await pixelsOf(renderer, after, frame, { draft: true });
    const released = await pixelsOf(renderer, after, frame);
    expect(differenceOf(dragged, released)).toBeLessThan(0.01 * inkOf(released));
    expect(differenceOf(still, released)).toBeGreaterThan(0.5 * inkOf(released));
  });

  test("during any other gesture, the whole cloud takes longer steps on the same Brownian paths", async () => {
    const before = windingCorridor();
    const frame = frameOf(before, 0.5, { particles: 4096 });
    // This device is slow enough to need the longest steps, but not so slow that particles are left out.
    const dragged = createRenderer(kind, { costPerMillisecond: 3e5, latency: 1e9 });
    const plain = createRenderer(kind);
    // The second move reads the sums of noise that the first one kept.
    for (const kappa of [0.3, 0.35]) {
      const run = runOf(changeIntervals([1, 2, 3], () => ({ kappa }))(before));
      const draft = await dragged.render(run, frame, { draft: true });
      expect([draft.frame.particles, draft.approximate]).toEqual([4096, true]);
      await plain.render(run, frame);
      const rough = await dragged.readPositions();
      const exact = await plain.readPositions();
      const spread = Math.sqrt(sum(exact.map((x, i) => (x - exact[(i + 2) % exact.length]) ** 2)) / 2);
      const miss = Math.sqrt(sum(exact.map((x, i) => (x - rough[i]) ** 2)));
      expect(miss).toBeGreaterThan(0.001 * spread);
      expect(miss).toBeLessThan(0.15 * spread);
    }
  });

  test("after a draft, the paths are those of a renderer that never drew one", async () => {
    const before = windingCorridor();
    const after = runOf(changeIntervals([1], () => ({ kappa: 1 }))(before));
    const frame = frameOf(before, 0.6, { particles: 512 });
    const dragged = createRenderer(kind);
    const plain = createRenderer(kind);
    await dragged.render(runOf(before), frame);
    await dragged.render(after, frame, { draft: true });
    expect((await dragged.render(after, frame)).approximate).toBe(false);
    await plain.render(after, frame);
    expect(await dragged.readPositions()).toEqual(await plain.readPositions());
  });

  test("a tally counts the particles that are sure of each ending, and at the end all of them", async () => {
    const problem = randomProblem(36, { source: "mixture" });
    const bridge = solveBridge(problem);
    const renderer = createRenderer(kind);
    const talliesAt = async (time, shown = problem) => {
      await renderer.render(runOf(shown, "exact"), frameOf(shown, time, { particles: 1000 }));
      return [...(await renderer.readTallies())];
    };
    expect(sum(await talliesAt(bridge.horizon))).toBe(1000);

    const scene = windingCorridor();
    expect(await talliesAt(0.5, scene)).toEqual([0, 0]);
    const tallies = await talliesAt(0.85, scene);
    const { responsibilities } = evaluate(solveBridge(scene), 0.85, rowsOf(await renderer.readPositions(), 2));
    const sure = responsibilities.filter((shares) => Math.max(...shares) >= TALLY_CERTAINTY);
    expect(sure.length).toBeGreaterThan(100);
    expect(sure.length).toBeLessThan(950);
    expect(tallies[0] + tallies[1]).toBe(sure.length);
    // Each particle is counted for an ending that is drawn at random according to its responsibilities.
    const standardError = Math.sqrt(sum(sure.map(([a, b]) => a * b)));
    expect(Math.abs(tallies[0] - sum(sure.map(([share]) => share)))).toBeLessThan(3 * standardError);
  });

  test("a particle that is coloured by its start keeps that colour to the end", async () => {
    const points = [
      [-2, 0],
      [2, 0],
    ];
    const problem = { ...randomProblem(37), source: { kind: "samples", points } };
    const renderer = createRenderer(kind);
    const run = runOf(problem, "exact");
    await renderer.render(run, frameOf(problem, 0, { particles: 1 }));
    const [side] = await renderer.readPositions();
    for (const time of [0.3, solveBridge(problem).horizon]) {
      await renderer.render(run, frameOf(problem, time, { particles: 1 }));
      const centre = [...(await renderer.readPositions())];
      const frame = frameOf(problem, time, { particles: 1, centre, layers: { byStart: true } });
      const middle = 4 * (75 * 186 + 93);
      const drawn = (await pixelsOf(renderer, run, frame)).slice(middle, middle + 3);
      const wanted = startColour(1.5 * Math.sign(side), 0).map((level) => 255 * (0.1 + 0.9 * level));
      expectClose(drawn, wanted, 2 / 255, `colour at t = ${time}`, 0);
    }
  });
});

describe.each(["gpu", "cpu"])("on the %s", (kind) => {
  const problem = PRESETS["split-and-reunion"]();
  const run = { problem, integrator: "exact", steps: 20, seed: 1 };

  test("the tallies are of the present leg's endings", async () => {
    const renderer = createRenderer(kind);
    const talliesAt = async (time) => {
      await renderer.render(run, frameOf(problem, time, { particles: 3000 }));
      return [...(await renderer.readTallies())];
    };
    const first = await talliesAt(0.349);
    const second = await talliesAt(0.649);
    const last = await talliesAt(1);
    // Four standard errors of a binomial count.
    expect(Math.abs(first[0] - 1500)).toBeLessThan(4 * Math.sqrt(3000 / 4));
    for (const count of second) expect(Math.abs(count - 1000)).toBeLessThan(4 * Math.sqrt((3000 * 2) / 9));
    expect([sum(first), first[2], last]).toEqual([3000, 0, [3000, 0, 0]]);
  });
});

test("a million particles fit, and the last of them follows its own path and is drawn", async () => {
  const count = 2 ** 20;
  const problem = vectorProblem("e1-baseline");
  const renderer = createRenderer();
  const cloud = new Cloud(new StepTable(solveBridge(problem), exact, 10), { seed: 1, first: count - 1, count: 1 });
  const [last] = cloud.pointsAt(0.25);
  const pixels = await pixelsOf(
    renderer,
    { problem, integrator: "exact", steps: 10, seed: 1 },
    frameOf(problem, 0.25, { particles: count, centre: last, scale: 1e5 }),
  );
  expectClose((await renderer.readPositions()).slice(-2), last, 2e-6);
  const middle = [74, 75].flatMap((row) => [...pixels.slice(4 * (186 * row + 92), 4 * (186 * row + 94))]);
  expect(Math.min(...middle)).toBeLessThan(252);
});

test("a picture that is read from a device that has stopped is an error, not a blank", async () => {
  const backend = await openGpuBackend(() => undefined);
  const renderer = new Renderer(backend);
  onTestFinished(() => renderer.dispose());
  const problem = randomProblem(21);
  await renderer.render(runOf(problem, "exact"), frameOf(problem, 0.5, { layers: { density: true } }));
  backend.dispose();
  await expect(renderer.readPixels()).rejects.toThrow("The GPU stopped working");
});

test.each(["gpu", "cpu"])("on the %s, a canvas shows the very pixels that are drawn off screen", async (kind) => {
  const problem = randomProblem(21);
  const run = runOf(problem, "exact");
  const frame = frameOf(problem, 0.9, { particles: 200, layers: { density: true } });
  const canvas = document.createElement("canvas");
  const onCanvas = createRenderer(kind, undefined, canvas);
  const copy = new OffscreenCanvas(186, 150).getContext("2d");
  // A WebGPU canvas holds its picture until the end of the task in which it was drawn.
  await onCanvas.render(run, frame);
  copy.drawImage(canvas, 0, 0);
  const offScreen = await pixelsOf(createRenderer(kind), run, frame);
  expect(inkOf(offScreen)).toBeGreaterThan(10_000);
  expect(differenceOf(copy.getImageData(0, 0, 186, 150).data, offScreen)).toBe(0);
  await expect(onCanvas.readPixels()).rejects.toThrow("off screen");
});

test("unstable steps draw no particles, and the picture says why", async () => {
  const problem = vectorProblem("stiff");
  const picture = await createRenderer().render(
    { problem, integrator: "euler", steps: 100, seed: 0 },
    frameOf(problem, 1, { particles: 64 }),
  );
  expect([picture.frame.particles, picture.warning.kind]).toEqual([0, "unstable"]);
});

test.each(["gpu", "cpu"])("on the %s, a crowded cloud is still lighter where it is less dense", async (kind) => {
  const target = {
    components: [
      {
        weight: 1,
        mean: [0, 0],
        covariance: [
          [0.04, 0],
          [0, 0.04],
        ],
      },
    ],
  };
  const run = { problem: { ...PRESETS["e1-baseline"](), target }, integrator: "exact", steps: 10, seed: 0 };
  const frame = frameOf(run.problem, 1, {
    particles: 2 ** 18,
    scale: 100,
  });
  const pixels = await pixelsOf(createRenderer(kind), run, frame);
  const { width, height, scale } = frame.viewport;
  // The particles are red on white, so their ink shows in the green channel.
  const brightnessAt = (x, y) => pixels[4 * (Math.floor(y) * width + Math.floor(x)) + 1];
  const inkAt = (deviations) => {
    const radius = 0.2 * deviations * scale[0];
    const ring = range(64).map((n) =>
      brightnessAt(width / 2 + radius * Math.cos(n), height / 2 + radius * Math.sin(n)),
    );
    return Math.abs(sum(ring) / ring.length - brightnessAt(0, 0));
  };
  const [peak, half, eighth] = [0.2, 1.18, 2.04].map(inkAt);
  expect(peak).toBeGreaterThan(100);
  expect(half / peak).toBeLessThan(0.85);
  expect(eighth / half).toBeLessThan(0.55);
});
