import { ADJOINTS, type Operation, type Step } from "./adjoints.ts";
import { allocateZeros } from "./dense.ts";
import { Matrix, type Recorder } from "./matrix.ts";

/**
 * Reverse-mode differentiation. A matrix that comes from `variable` passes the tape on to every result that depends on
 * it, so any code written on matrices can be differentiated just by running it.
 */
export class Tape implements Recorder {
  private readonly steps: Step[] = [];

  variable(values: readonly number[]): Matrix {
    const matrix = Matrix.column(values);
    this.record("variable", matrix, matrix, matrix, 0);
    return matrix;
  }

  record(operation: Operation, out: Matrix, a: Matrix, b: Matrix, detail: Step["detail"]): void {
    out.tape = this;
    out.slot = this.steps.length;
    this.steps.push({ operation, out, a, b, detail });
  }

  /** The gradient of a 1 × 1 result with respect to a variable. */
  gradient(result: Matrix, variable: Matrix): number[] {
    const gradients = new Array<number[] | undefined>(this.steps.length).fill(undefined);
    const gradientOf = (matrix: Matrix): number[] | undefined =>
      matrix.tape && (gradients[matrix.slot] ??= allocateZeros(matrix.data.length));
    gradientOf(result)?.fill(1);
    for (let slot = result.slot; slot >= 0; slot--) {
      const [step, seed] = [this.steps[slot], gradients[slot]];
      if (seed) ADJOINTS[step.operation](step, seed, gradientOf(step.a), gradientOf(step.b));
    }
    return gradientOf(variable) ?? [];
  }
}
