import { ADJOINTS, type Adjoint, type Step } from "./adjoints.ts";
import { allocateZeros } from "./dense.ts";
import { Matrix, type Recorder } from "./matrix.ts";

interface Entry extends Step {
  readonly adjoint: Adjoint;
  /** Each operand's place on the tape, or −1 for a constant, and its number of entries. */
  readonly slotA: number;
  readonly sizeA: number;
  readonly slotB: number;
  readonly sizeB: number;
}

const FORGOTTEN = Matrix.zeros(0);

/**
 * Reverse-mode differentiation. A matrix that comes from `variable` passes the tape on to every result that depends on
 * it, so any code written on matrices can be differentiated just by running it.
 */
export class Tape implements Recorder {
  /** Slot 0 is the variable's, and entry n made slot n + 1. */
  private readonly entries: Entry[] = [];
  readonly variable: Matrix;

  constructor(point: readonly number[]) {
    this.variable = Matrix.column(point);
    this.variable.tape = this;
  }

  record(adjoint: Adjoint, out: Matrix, a: Matrix, b: Matrix, detail: Step["detail"]): void {
    // Half of all operations are sums, whose adjoints need no values. Keeping those alive would cost more than the sweep.
    const needsValues = adjoint !== ADJOINTS.plus && adjoint !== ADJOINTS.scale;
    out.tape = this;
    out.slot = this.entries.push({
      adjoint,
      detail,
      out: adjoint === ADJOINTS.times || !needsValues ? FORGOTTEN : out,
      a: needsValues ? a : FORGOTTEN,
      b: needsValues ? b : FORGOTTEN,
      slotA: a.tape ? a.slot : -1,
      sizeA: a.data.length,
      slotB: b.tape ? b.slot : -1,
      sizeB: b.data.length,
    });
  }

  /** The gradient of a 1 × 1 result with respect to the variable. This uses the tape up. */
  gradient(result: Matrix): number[] {
    const gradients = new Array<number[] | undefined>(this.entries.length + 1).fill(undefined);
    const gradientAt = (slot: number, size: number): number[] | undefined =>
      slot < 0 ? undefined : (gradients[slot] ??= allocateZeros(size));
    if (result.tape) gradientAt(result.slot, 1)?.fill(1);
    for (let entry = this.entries.pop(); entry; entry = this.entries.pop()) {
      const seed = gradients.pop();
      if (seed) entry.adjoint(entry, seed, gradientAt(entry.slotA, entry.sizeA), gradientAt(entry.slotB, entry.sizeB));
    }
    return gradients[0] ?? allocateZeros(this.variable.data.length);
  }
}
