/**
 * Limited-memory BFGS (Nocedal, 1980), the default optimiser. It estimates the inverse Hessian from the last few steps
 * and the changes of the gradient over them, at O(parameters · MEMORY) per step. It is not in the paper.
 */

import { dot, largest, minus, norm, plus, scaled, type Vector } from "../linalg/vector.ts";
import { isUsable, type Evaluate, type Iterate, type ValueAndGradient } from "./optimizer.ts";

const MEMORY = 20;
const MAX_ITERATIONS = 600;
const MAX_TRIALS = 30;
const WOLFE = { decrease: 1e-4, curvature: 0.9 };
/**
 * L-BFGS stops when every entry of the gradient is below `gradient`, or when `steps` steps in a row each lower the loss
 * by less than the fraction `gain`.
 */
const TOLERANCE = { gradient: 1e-7, gain: 1e-10, steps: 3 };

/** One remembered step, and the change of the gradient over it. */
interface Pair {
  readonly step: Vector;
  readonly change: Vector;
}

export function* lbfgs<Value extends ValueAndGradient>(
  evaluate: Evaluate<Value>,
  start: Iterate<Value>,
): Generator<Iterate<Value>> {
  const pairs: Pair[] = [];
  let current = start;
  let idleSteps = 0;
  for (let n = 0; n < MAX_ITERATIONS && idleSteps < TOLERANCE.steps; n++) {
    if (largest(current.gradient.map(Math.abs)) < TOLERANCE.gradient) return;
    const next = searchLine(evaluate, current, directionOf(current.gradient, pairs));
    if (!next) return;
    const pair = { step: minus(next.point, current.point), change: minus(next.gradient, current.gradient) };
    if (dot(pair.step, pair.change) > 0 && pairs.push(pair) > MEMORY) pairs.shift();
    idleSteps = current.total - next.total < TOLERANCE.gain * Math.abs(next.total) ? idleSteps + 1 : 0;
    yield (current = next);
  }
}

/** The search direction, by the two-loop recursion of L-BFGS. With no history, it points downhill and has length ½. */
function directionOf(gradient: Vector, pairs: readonly Pair[]): Vector {
  const latest = pairs.at(-1);
  if (!latest) return scaled(gradient, -0.5 / norm(gradient));
  let direction = scaled(gradient, -1);
  const alphas = pairs.toReversed().map(({ step, change }) => {
    const alpha = dot(step, direction) / dot(step, change);
    direction = plus(direction, change, -alpha);
    return alpha;
  });
  direction = scaled(direction, dot(latest.step, latest.change) / dot(latest.change, latest.change));
  pairs.forEach(({ step, change }, i) => {
    direction = plus(direction, step, alphas[pairs.length - 1 - i] - dot(change, direction) / dot(step, change));
  });
  return direction;
}

/**
 * A line search that bisects until the weak Wolfe conditions hold. Unlike the strong conditions, they can be met at a
 * kink in the loss, such as that of |ζ|.
 */
function searchLine<Value extends ValueAndGradient>(
  evaluate: Evaluate<Value>,
  from: Iterate<Value>,
  direction: Vector,
): Iterate<Value> | undefined {
  const slope = dot(from.gradient, direction);
  let low = 0;
  let high = Infinity;
  let length = 1;
  let lower: Iterate<Value> | undefined;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const point = plus(from.point, direction, length);
    const value = evaluate(point);
    if (isUsable(value) && value.total <= from.total + WOLFE.decrease * length * slope) {
      lower = { ...value, point };
      if (dot(value.gradient, direction) >= WOLFE.curvature * slope) break;
      low = length;
    } else high = length;
    length = high < Infinity ? (low + high) / 2 : 2 * length;
  }
  return lower;
}
