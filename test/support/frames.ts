import { range, unitVector } from "../../src/math/linalg/vector.ts";

export const NO_LAYERS = Object.fromEntries(
  ["density", "particles", "map", "lookUp", "control", "score", "trails", "ellipses", "uncontrolled"].map((name) => [
    name,
    false,
  ]),
);

/** With pure red, green and blue for three components, a colour spells out the responsibilities. */
export function frameOf(problem, time, { particles = 0, layers = {}, centre = [0, 0], scale = 30 } = {}) {
  const { components } = problem.target;
  const axes = range(2).map((axis) => unitVector(components[0].mean.length, axis));
  return {
    time,
    particles,
    viewport: { axes, centre, scale: [scale, scale], width: 186, height: 150, pixelRatio: 1 },
    layers: { ...NO_LAYERS, particles: particles > 0, ...layers },
    palette: { background: [1, 1, 1], emphasis: 1, components: components.map((_, k) => unitVector(3, k % 3)) },
  };
}

export function latticePoints({ corner, spacing, size }, centre) {
  return range(size[1]).flatMap((row) =>
    range(size[0]).map((column) => [
      centre[0] + corner[0] + column * spacing[0],
      centre[1] + corner[1] + row * spacing[1],
    ]),
  );
}
