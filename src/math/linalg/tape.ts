/**
 * Reverse-mode differentiation. A matrix that depends on a tape's variable records each operation on that tape, so any
 * code that is written on matrices can be differentiated just by running it. The gradient with respect to all the
 * parameters then costs about three evaluations, however many parameters there are.
 *
 * Paper: section 5, "Gradients without inner Monte Carlo".
 */

import { ADJOINTS, type Adjoint, type BackwardPass, type Operand, type Operation } from "./adjoints.ts";
import { Matrix, type Recorder } from "./matrix.ts";
import type { Vector } from "./vector.ts";

/**
 * How many integers `nodes` stores per matrix. They are the offset of the matrix's entries, its numbers of rows and
 * columns, the slots of its two operands, and a flag that says whether the backward pass has reached it.
 */
const NODE = 6;

/**
 * Records matrix operations and differentiates them. The tape copies the entries of each matrix into flat arrays,
 * because keeping the `Matrix` objects alive would cost several times as much in garbage collection as the backward
 * pass itself.
 */
export class Tape implements Recorder {
  /** The column that the gradient is taken with respect to. */
  readonly variable: Matrix;
  private values: Float64Array;
  private gradients: Float64Array;
  private nodes: Int32Array;
  /** For each slot, the backward rule that passes its gradient to its operands. It is null for a constant. */
  private readonly adjoints: (Adjoint | null)[];
  private readonly details: BackwardPass["detail"][];
  private slots = 0;
  private length = 0;
  /**
   * The entries of `gradients` before this index hold sums that are still being accumulated. Later entries are stale,
   * and are cleared before use.
   */
  private summed = 0;
  /**
   * The value given to the `tape` field of each new matrix. During `addTerm` it is a temporary object, so that the
   * term's matrices throw if they are used after the term ends.
   */
  private recorder: Recorder = this;
  private recycled = false;

  /**
   * Starts a tape whose variable has the value `point`. If `earlier` is given, its memory is reused, and using any of
   * its matrices afterwards throws.
   */
  constructor(point: Vector, earlier?: Tape) {
    this.values = earlier?.values ?? new Float64Array(1024);
    this.gradients = earlier?.gradients ?? new Float64Array(0);
    this.nodes = earlier?.nodes ?? new Int32Array(1024);
    this.adjoints = earlier?.adjoints ?? [];
    this.details = earlier?.details ?? [];
    if (earlier) earlier.recycled = true;
    this.variable = Matrix.column(point);
    this.variable.tape = this;
    this.variable.slot = this.store(this.variable, () => undefined, 0, 0, 0);
  }

  record(operation: Operation, out: Matrix, a: Matrix, b: Matrix, detail: BackwardPass["detail"]): void {
    out.slot = this.store(out, ADJOINTS[operation], this.slotOf(a), this.slotOf(b), detail);
    out.tape = this.recorder;
  }

  /**
   * Adds a 1 × 1 term to the sum that the next call of `gradient` differentiates, and then frees the matrices that
   * `compute` created. A sum of many terms therefore needs only the memory of one term.
   */
  addTerm(compute: () => Matrix): void {
    const { slots, length } = this;
    this.recorder = { record: this.record.bind(this) };
    this.passBack(compute(), slots);
    this.slots = slots;
    this.length = length;
    this.summed = length;
    this.recorder = this;
  }

  /** The gradient, with respect to the variable, of a 1 × 1 result plus the terms that were added. */
  gradient(result: Matrix): number[] {
    this.passBack(result, 1);
    this.summed = 0;
    return Array.from(this.gradients.subarray(0, this.variable.rows));
  }

  /** Passes the gradient of `result` back through the operations from slot `first` on. */
  private passBack(result: Matrix, first: number): void {
    if (result.rows * result.columns !== 1) throw new RangeError("A gradient can be taken only of a 1 × 1 matrix.");
    const last = this.slotOf(result);
    if (this.gradients.length < this.length)
      this.gradients = grown(this.gradients, new Float64Array(this.values.length));
    const { nodes, adjoints } = this;
    const operand = (): Operand => ({ at: 0, rows: 0, columns: 0, size: 0, live: false });
    const backward: BackwardPass = {
      x: this.values,
      g: this.gradients.fill(0, this.summed, this.length),
      out: operand(),
      a: operand(),
      b: operand(),
      detail: 0,
    };
    const reach = (view: Operand, slot: number): void => {
      view.at = nodes[NODE * slot];
      view.rows = nodes[NODE * slot + 1];
      view.columns = nodes[NODE * slot + 2];
      view.size = view.rows * view.columns;
      view.live = adjoints[slot] !== null;
      nodes[NODE * slot + 5] = 1;
    };

    reach(backward.out, last);
    backward.g[backward.out.at] += 1;
    for (let slot = this.slots - 1; slot >= first; slot--) {
      const adjoint = adjoints[slot];
      if (!adjoint || !nodes[NODE * slot + 5]) continue;
      reach(backward.out, slot);
      reach(backward.a, nodes[NODE * slot + 3]);
      reach(backward.b, nodes[NODE * slot + 4]);
      backward.detail = this.details[slot];
      adjoint(backward);
    }
  }

  /** Returns the matrix's slot on this tape. A constant is stored in a new slot each time it is used. */
  private slotOf(matrix: Matrix): number {
    if (!matrix.tape) return this.store(matrix, null, 0, 0, 0);
    if ((matrix.tape === this || matrix.tape === this.recorder) && !this.recycled) return matrix.slot;
    throw new Error("A matrix from an earlier gradient's tape was used again. Compute it anew, or keep it detached().");
  }

  private store(matrix: Matrix, adjoint: Adjoint | null, a: number, b: number, detail: BackwardPass["detail"]): number {
    const slot = this.slots++;
    const at = this.length;
    this.length += matrix.rows * matrix.columns;
    if (this.length > this.values.length) this.values = grown(this.values, new Float64Array(2 * this.length));
    if (NODE * this.slots > this.nodes.length) this.nodes = grown(this.nodes, new Int32Array(2 * NODE * this.slots));
    const { nodes } = this;
    matrix.saveOnTape(this.values, at);
    nodes[NODE * slot] = at;
    nodes[NODE * slot + 1] = matrix.rows;
    nodes[NODE * slot + 2] = matrix.columns;
    nodes[NODE * slot + 3] = a;
    nodes[NODE * slot + 4] = b;
    nodes[NODE * slot + 5] = 0;
    this.adjoints[slot] = adjoint;
    this.details[slot] = detail;
    return slot;
  }
}

function grown<List extends Float64Array | Int32Array>(old: List, larger: List): List {
  larger.set(old);
  return larger;
}
