import { range, unitVector } from "../../src/math/linalg/vector.ts";
import { mostEndings } from "../../src/math/model.ts";

const LAYERS =
  "route density particles byStart map lookUp control score velocity plan trails mean ellipses uncontrolled".split(" ");
export const NO_LAYERS = Object.fromEntries(LAYERS.map((name) => [name, false]));

/** The colour that `frameOf` gives to these shares of three endings: the leader's channel holds its lead. */
export function colourOf(shares) {
  const [first, second = 0] = shares.toSorted((a, b) => b - a);
  return range(3).map((k) => (shares[k] === first ? first - second : 0));
}

/** Three endings are pure red, green and blue, and the neutral is black. */
export function frameOf(problem, time, { particles = 0, layers = {}, centre = [0, 0], scale = 30 } = {}) {
  const { components } = problem.target;
  const axes = range(2).map((axis) => unitVector(components[0].mean.length, axis));
  return {
    time,
    particles,
    viewport: { axes, centre, scale: [scale, scale], width: 186, height: 150, pixelRatio: 1 },
    layers: { ...NO_LAYERS, particles: particles > 0, ...layers },
    palette: {
      background: [1, 1, 1],
      neutral: [0, 0, 0],
      emphasis: 1,
      components: range(mostEndings(problem)).map((k) => unitVector(3, k % 3)),
    },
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
