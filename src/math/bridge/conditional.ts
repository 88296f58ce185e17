import type { Matrix } from "../linalg/matrix.ts";
import { tilt, type Segment } from "./segment.ts";

/** Given the start z of `before` and the end y of `after`, the point between them is N(U z + G y + a, W). */
export interface Pinned {
  readonly U: Matrix;
  readonly G: Matrix;
  readonly a: Matrix;
  readonly W: Matrix;
}

/** A Kalman update on y, in Joseph's form, so that W stays positive semi-definite and either segment may be empty. */
export function pin(before: Segment, after: Segment): Pinned {
  const tilted = tilt(before, after);
  const G = after.F.sandwich(tilted.R).plus(after.R).solve(after.F.times(tilted.R)).T;
  const H = G.times(after.F).scale(-1).plusIdentity();
  return {
    U: H.times(tilted.F),
    G,
    a: H.times(tilted.c).minus(G.times(after.c)),
    W: H.sandwich(tilted.R).plus(G.sandwich(after.R)),
  };
}
