/**
 * What the optimisers share. Each is a generator that takes a function and a start, and yields one iterate per step.
 */

import type { Vector } from "../linalg/vector.ts";

export interface ValueAndGradient {
  readonly total: number;
  readonly gradient: Vector;
}

/** A point that an optimiser has reached, with the function's value and gradient at that point. */
export type Iterate<Value extends ValueAndGradient> = Value & { readonly point: Vector };

export type Evaluate<Value extends ValueAndGradient> = (point: Vector) => Value;

/** Whether the loss and its gradient are finite. An optimiser never steps to a point where they are not. */
export const isUsable = ({ total, gradient }: ValueAndGradient): boolean =>
  Number.isFinite(total) && gradient.every(Number.isFinite);
