import { describe, expect, test } from "vitest";
import { colourOf, frameOf, latticePoints } from "../../../test/support/frames.ts";
import { pixelsOf, readGrid, useRenderers } from "../../../test/support/gpu.ts";
import { coupledProblem, randomProblem } from "../../../test/support/random-problem.ts";
import { vectorProblem } from "../../../test/support/vectors.ts";
import { solveBridge } from "../../math/bridge/bridge.ts";
import { legAt } from "../../math/bridge/cascade.ts";
import { evaluate } from "../../math/bridge/evaluate.ts";
import { largest, norm, range, rowsOf, scaledIdentityRows, sum } from "../../math/linalg/vector.ts";
import { mostEndings } from "../../math/model.ts";
import { windingCorridor } from "../../problem/presets/winding-corridor.ts";
import { fillRoute } from "../cpu/route.ts";
import { gridLattice } from "../style.ts";
import { RouteCache } from "../worker/route-cache.ts";
import { GpuRoute } from "./gpu-route.ts";
import { packRoute } from "./pack.ts";

const createRenderer = useRenderers();

/** Each point of the route's grid, with its colour and its density per unit of area. */
async function routeOn(kind, problem, view) {
  const frame = frameOf(problem, 0, { ...view, layers: { route: true } });
  const terms = new RouteCache(solveBridge(problem)).termsFor(frame, Infinity);
  const values =
    kind === "cpu"
      ? fillRoute(terms, frame.palette)
      : await readGrid((device, pipelines) => {
          const route = new GpuRoute(device, pipelines);
          route.fill(packRoute(terms, frame));
          return route.grid.texture;
        });
  const points = latticePoints(gridLattice(frame.viewport, terms.cell), frame.viewport.centre);
  return rowsOf(values, 4).map((cell, i) => ({
    point: points[i],
    colour: cell.slice(0, 3),
    density: cell[3] * terms.level,
  }));
}

/**
 * Returns a function that gives the exact route density of each ending at a point. That is the marginal in the first
 * two coordinates, averaged over many evenly spaced times.
 */
function exactRoute(problem, times = 1500) {
  const bridge = solveBridge(problem);
  const marginals = range(times)
    .map((n) => ((n + 0.5) / times) * bridge.horizon)
    .map((time) => ({ ...evaluate(bridge, time, []).marginal, ...legAt(bridge, time) }));
  return ([x, y]) => {
    const shares = Array(mostEndings(problem)).fill(0);
    for (const { components, targetCount } of marginals) {
      components.forEach(({ weight, mean, covariance: [[a, b], [, c]] }, pair) => {
        const dx = x - mean[0];
        const dy = y - mean[1];
        const determinant = a * c - b * b;
        const height = weight / (times * 2 * Math.PI * Math.sqrt(determinant));
        shares[pair % targetCount] +=
          height * Math.exp(-(c * dx * dx - 2 * b * dx * dy + a * dy * dy) / (2 * determinant));
      });
    }
    return shares;
  };
}

/** The exponential integral E₁, by its series. */
function exponentialIntegral(z) {
  let term = -1;
  let total = -0.5772156649015329 - Math.log(z);
  for (let k = 1; k < 80; k++) total += (term *= -z / k) / k;
  return total;
}

const CASES = [
  ["the first scene", windingCorridor(), { centre: [4.2, 0], scale: 80 }],
  ["a point with drift", randomProblem(31), { scale: 40 }],
  ["samples", randomProblem(32, { source: "samples" }), { scale: 40 }],
  ["a mixture", randomProblem(33, { source: "mixture" }), { centre: [0.5, -1], scale: 40 }],
  ["a matched waypoint", coupledProblem(38, { shares: [0.45] }), { scale: 40 }],
  ["five dimensions", randomProblem(35, { dimension: 5 }), { scale: 40 }],
  ["a scene far from the origin", vectorProblem("far-from-origin"), { centre: [99, 100], scale: 40 }],
];

describe.each(["gpu", "cpu"])("on the %s", (kind) => {
  test("the route of Brownian motion in the plane is E₁(r² / 2) / 2π", async () => {
    const [zero, one] = [0, 1].map((value) => scaledIdentityRows(2, value));
    const problem = {
      protocol: { breaks: [0, 1], intervals: [{ beta: zero, sigma: zero, nu: [0, 0], kappa: 1 }] },
      source: { kind: "point", position: [0, 0] },
      target: { components: [{ weight: 1, mean: [0, 0], covariance: one }] },
      coupling: "independent",
      waypoints: [],
    };
    const cells = (await routeOn(kind, problem, { scale: 50 })).filter(({ point }) => norm(point) > 0.25);
    const errors = cells.map(
      ({ point, density }) => (2 * Math.PI * density) / exponentialIntegral(norm(point) ** 2 / 2) - 1,
    );
    expect(cells.length).toBeGreaterThan(200);
    expect(largest(errors.map(Math.abs))).toBeLessThan(0.02);
  });

  test.each(CASES)("the route is the marginal averaged over time: %s", async (_, problem, view) => {
    const exactAt = exactRoute(problem);
    const { position, points = position ? [position] : [] } = problem.source;
    // The density is infinite at a point start, which no grid can show.
    const isClear = ([x, y]) => points.every((start) => view.scale * Math.hypot(x - start[0], y - start[1]) > 15);
    const cells = (await routeOn(kind, problem, view))
      .filter(({ point }, i) => i % 3 === 0 && isClear(point))
      .map((cell) => ({ ...cell, shares: exactAt(cell.point) }));
    const peak = largest(cells.map(({ shares }) => sum(shares)));
    const visible = cells.filter(({ shares }) => sum(shares) > peak / 20);
    expect(visible.length).toBeGreaterThan(30);
    const densityErrors = cells.map(
      ({ density, shares }) => Math.abs(density - sum(shares)) / (sum(shares) + peak / 20),
    );
    const colourErrors = visible.flatMap(({ colour, shares }) =>
      colourOf(shares.map((share) => share / sum(shares))).map((level, i) => Math.abs(level - colour[i])),
    );
    expect(largest(densityErrors)).toBeLessThan(0.03);
    expect(largest(colourErrors)).toBeLessThan(0.02);
  });

  test("the route is the same at every time, and follows an edit at once", async () => {
    const problem = windingCorridor();
    const renderer = createRenderer(kind);
    const pictureOf = (shown, time) =>
      pixelsOf(
        renderer,
        { problem: shown, integrator: "euler", steps: 600, seed: 0 },
        frameOf(shown, time, { centre: [2.5, 0], layers: { route: true } }),
      );
    const worstBetween = (a, b) => a.reduce((worst, level, i) => Math.max(worst, Math.abs(level - b[i])), 0);
    const atStart = await pictureOf(problem, 0);
    expect(worstBetween(atStart, await pictureOf(problem, 0.1))).toBeLessThanOrEqual(1);
    const intervals = problem.protocol.intervals.map((each, k) => (k === 4 ? { ...each, nu: [3.35, 1] } : each));
    const edited = { ...problem, protocol: { ...problem.protocol, intervals } };
    expect(worstBetween(atStart, await pictureOf(edited, 0))).toBeGreaterThan(30);
  });
});
