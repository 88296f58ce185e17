import { scaled, scaledIdentityRows, unitVector, zeros } from "../../math/linalg/vector.ts";
import type { Problem } from "../problem.ts";
import { equalComponents, evenProtocol, problemOf } from "./build.ts";

/** A start to build on: from the origin to one ending, past four guide points that are stiff enough to be felt. */
export function blankProblem(dimension: number): Problem {
  const along = (time: number): number[] => scaled(unitVector(dimension, 0), 3 * time);
  return problemOf({
    protocol: evenProtocol(4, (time) => ({ nu: along(time), beta: scaledIdentityRows(dimension, 30) })),
    source: { kind: "point", position: zeros(dimension) },
    target: { components: equalComponents([along(1)], scaledIdentityRows(dimension, 0.1)) },
  });
}
