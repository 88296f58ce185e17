/**
 * Plain gradient descent and Adam. Both take a fixed number of steps, and each step costs one gradient plus
 * O(parameters).
 *
 * Paper: appendix B.4 describes plain descent, but its published numbers come from Adam. `docs/paper.md` has the
 * details.
 */

import { plus, scaled, zeros, type Vector } from "../linalg/vector.ts";
import { isUsable, type Evaluate, type Iterate, type ValueAndGradient } from "./optimizer.ts";

/** Turns each gradient into the next step. */
export type StepRule = (gradient: Vector) => Vector;

const MAX_HALVINGS = 60;
const ADAM = { momentum: 0.9, variance: 0.999, epsilon: 1e-8 };

export const plainDescent =
  (rate: number): StepRule =>
  (gradient) =>
    scaled(gradient, -rate);

/** Kingma and Ba's method, with their default decay rates. */
export function adam(rate: number, size: number): StepRule {
  let means = zeros(size);
  let squares = zeros(size);
  let count = 0;
  return (gradient) => {
    count++;
    means = means.map((mean, i) => ADAM.momentum * mean + (1 - ADAM.momentum) * gradient[i]);
    squares = squares.map((square, i) => ADAM.variance * square + (1 - ADAM.variance) * gradient[i] ** 2);
    const meanBias = 1 - ADAM.momentum ** count;
    const squareBias = 1 - ADAM.variance ** count;
    return means.map((mean, i) => (-rate * mean) / meanBias / (Math.sqrt(squares[i] / squareBias) + ADAM.epsilon));
  };
}

/** Takes a fixed number of steps. A step that gives a non-finite loss is halved until the loss is finite. */
export function* followRule<Value extends ValueAndGradient>(
  evaluate: Evaluate<Value>,
  start: Iterate<Value>,
  rule: StepRule,
  steps: number,
): Generator<Iterate<Value>> {
  let current = start;
  for (let n = 0; n < steps; n++) {
    const step = rule(current.gradient);
    let next: Iterate<Value> | undefined;
    for (let halvings = 0; !next && halvings < MAX_HALVINGS; halvings++) {
      const point = plus(current.point, step, 2 ** -halvings);
      const value = evaluate(point);
      if (isUsable(value)) next = { ...value, point };
    }
    if (!next) return;
    yield (current = next);
  }
}
