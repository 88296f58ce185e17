import { scaledIdentityRows } from "../../math/linalg/vector.ts";
import type { Problem } from "../problem.ts";
import { column, equalComponents, problemOf } from "./build.ts";
import { DESCRIPTIONS } from "./descriptions.ts";

/** The last guide point has no pull, which leaves the cloud free to split. */
const GUIDES = [
  [0.55, 0.7],
  [1.35, 0.95],
  [2, 0.1],
  [2.55, -0.8],
  [3.35, -0.8],
  [3.9, 0.15],
  [4.75, 0],
];
const BREAKS = [0, 0.16, 0.28, 0.4, 0.52, 0.64, 0.76, 1];

/**
 * The problem that the lab opens with. It is stiff enough that the route moves about two thirds as far as a dragged
 * guide point.
 */
export function windingCorridor(): Problem {
  const intervals = GUIDES.map((nu, k) => ({
    beta: scaledIdentityRows(2, k < GUIDES.length - 1 ? 600 : 0),
    nu,
    sigma: scaledIdentityRows(2, 0),
    kappa: 0.6,
  }));
  return problemOf({
    name: "Winding corridor",
    description: DESCRIPTIONS.windingCorridor,
    protocol: { breaks: BREAKS, intervals },
    source: { kind: "point", position: [0, 0] },
    target: { components: equalComponents(column(5.1, [0.8, -0.8]), scaledIdentityRows(2, 0.025)) },
    // The default `maxStiffness` would cut this preset's stiffness to a tenth. The two penalty weights make learning
    // bend the route locally and keep its overall shape.
    learning: { parameters: "free", guideWeight: 1, stiffnessWeight: 2, offsetLimit: 0, maxStiffness: 2400 },
  });
}
