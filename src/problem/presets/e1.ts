/** The paper's experiment E1: from the origin, along a corridor with one hump, to two endings. */

import { diagonalRows, scaledIdentityRows } from "../../math/linalg/vector.ts";
import { midpointsOf } from "../../math/model.ts";
import type { Corridor, Knot } from "../../math/objective.ts";
import type { Problem } from "../problem.ts";
import { column, equalComponents, evenProtocol, problemOf } from "./build.ts";
import { DESCRIPTIONS } from "./descriptions.ts";

const hump = (s: number): number => 0.7 * (Math.tanh(6 * (s - 0.3)) - Math.tanh(6 * (s - 0.7)));
const humpSlope = (s: number): number => 4.2 * (Math.cosh(6 * (s - 0.3)) ** -2 - Math.cosh(6 * (s - 0.7)) ** -2);

// The hump is symmetric about t = ½, so subtracting its height at t = 0 puts both ends of the midline at height 0.
const knotAt = (time: number): Knot => ({
  time,
  position: [3 * time, hump(Math.min(time, 1 - time)) - hump(0)],
  velocity: [3, humpSlope(time)],
});

export const twoExits = { components: equalComponents(column(3, [0.5, -0.5]), diagonalRows([0.06, 0.05])) };

export function e1Baseline(): Problem {
  const protocol = evenProtocol(10, (time) => ({ nu: knotAt(time).position, beta: scaledIdentityRows(2, 3) }));
  // The loss uses the midline only at the intervals' midpoints, so with knots at those times the interpolation adds no
  // error.
  const knots = [0, ...midpointsOf(protocol.breaks), 1].map(knotAt);
  const corridor: Corridor = { knots, along: 0.8, across: 0.2, until: 0.8 };
  return problemOf({
    name: "E1 corridor",
    description: DESCRIPTIONS.e1,
    protocol,
    source: { kind: "point", position: [0, 0] },
    target: twoExits,
    objective: { corridor },
  });
}
