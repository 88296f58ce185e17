import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { frameOf, latticePoints } from "../../../test/support/frames.ts";
import { useRenderers } from "../../../test/support/gpu.ts";
import { randomProblem } from "../../../test/support/random-problem.ts";
import { worstScore } from "../../../test/support/statistics.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { evaluate } from "../../math/bridge/evaluate.ts";
import { euler } from "../../math/integrators/euler.ts";
import { plus, rowsOf, unitVector } from "../../math/linalg/vector.ts";
import { Cloud } from "../../math/particles/cloud.ts";
import { StepTable } from "../../math/particles/step-table.ts";
import { h1Problem } from "../../problem/presets/h1.ts";
import { ARROW_STRIDE } from "../frame.ts";

const createRenderer = useRenderers();
const H1 = h1Problem({ dimension: 32, branches: 4, locals: 4, protocol: "B2" });
const DENSE = randomProblem(51, { dimension: 12 });

// Up to 576 statistics are tested. By chance alone, one of them exceeds 4.5 standard errors once in 250 runs.
test.each([
  ["H1 at d = 32, M = 16", "euler", H1, 600],
  ["H1 at d = 32, M = 16", "exact", H1, 12],
  ["a dense problem with drift at d = 12", "euler", DENSE, 600],
  ["a dense problem with drift at d = 12", "exact", DENSE, 4],
])(
  "%s by the %s kernel matches the exact moments within 4.5 standard errors of 1,024 particles",
  async (_, integrator, problem, steps) => {
    const renderer = createRenderer();
    const bridge = solveBridge(problem);
    const run = { problem, integrator, steps, seed: 0 };
    for (const time of [0.6 * bridge.horizon, bridge.horizon]) {
      await renderer.render(run, frameOf(problem, time, { particles: 1024 }));
      expect(worstScore(bridge, time, await renderer.readPositions())).toBeLessThan(4.5);
    }
  },
);

test("d = 64 with 64 dense covariances streams within the default limits, with progress and cancel", async () => {
  const base = randomProblem(52, { dimension: 64, intervals: 1, components: 65 });
  const problem = {
    ...base,
    protocol: { ...base.protocol, breaks: [0, 0.2] },
    target: { components: base.target.components.slice(1) },
  };
  const run = { problem, integrator: "euler", steps: 600, seed: 0 };
  const bridge = solveBridge(problem);
  const table = new StepTable(bridge, euler, 600);
  expect([bridge.paperLeg.target.length, table.chunkSteps]).toEqual([64, 3]);
  const renderer = createRenderer();
  const controller = new AbortController();
  const progress = [];
  const onProgress = (share) => progress.push(share) === 2 && controller.abort();
  await expect(
    renderer.render(run, frameOf(problem, 0.2, { particles: 64 }), { signal: controller.signal, onProgress }),
  ).rejects.toThrow(/abort/i);
  // Three of these rows fill a chunk, and progress is reported after each chunk.
  expect(progress).toEqual([3 / 600, 6 / 600]);

  const time = 9.5 * (0.2 / 600);
  await renderer.render(run, frameOf(problem, time, { particles: 64 }));
  expectClose(await renderer.readPositions(), new Cloud(table, { seed: 0, count: 64 }).positionsAt(time), 1e-5);
});

test.each(["gpu", "cpu"])("on the %s a time plot's arrows are the fields at each column's own time", async (kind) => {
  const problem = randomProblem(53, { dimension: 1, source: "mixture" });
  const frame = frameOf(problem, 0, { layers: { control: true, density: true } });
  const viewport = { ...frame.viewport, axes: [[0], [1]], centre: [0.5, 0], scale: [200, 30] };
  const { arrows } = await createRenderer(kind).render(
    { problem, integrator: "exact", steps: 4, seed: 0 },
    { ...frame, viewport },
  );
  latticePoints(arrows.lattice, viewport.centre).forEach(([time, x], i) => {
    const { control, score } = evaluate(solveBridge(problem), time, [[x]]);
    expectClose(rowsOf(arrows.values, ARROW_STRIDE)[i].slice(0, 4), [0, control[0], 0, score[0]], 1e-4);
  });
});

test("projected arrows are the score of the projected density", async () => {
  const problem = randomProblem(54, { dimension: 3 });
  const frame = frameOf(problem, 0.6, { layers: { score: true }, scale: 60 });
  const { arrows } = await createRenderer().render({ problem, integrator: "exact", steps: 4, seed: 0 }, frame);
  const bridge = solveBridge(problem);
  // Integrate the hidden coordinate out by the trapezoid rule.
  const hidden = Array.from({ length: 161 }, (_, i) => (i - 80) / 10);
  latticePoints(arrows.lattice, [0, 0]).forEach((point, i) => {
    const { logDensity, score, control } = evaluate(
      bridge,
      0.6,
      hidden.map((z) => plus([...point, 0], unitVector(3, 2), z)),
    );
    const masses = logDensity.map(Math.exp);
    const average = (rows, j) =>
      rows.reduce((total, row, n) => total + masses[n] * row[j], 0) / masses.reduce((a, b) => a + b);
    expectClose(
      rowsOf(arrows.values, ARROW_STRIDE)[i].slice(0, 4),
      [average(control, 0), average(control, 1), average(score, 0), average(score, 1)],
      1e-4,
    );
  });
});
