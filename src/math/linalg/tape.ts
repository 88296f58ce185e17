import type { Adjoint, Operand, Sweep } from "./adjoints.ts";
import { Matrix, type Recorder } from "./matrix.ts";

/** Per matrix: where its entries are, its rows and columns, and the slots of its two operands. */
const NODE = 5;

/**
 * Reverse-mode differentiation. A matrix that comes from `variable` passes the tape on to every result that depends on
 * it, so any code written on matrices can be differentiated just by running it.
 *
 * Values are copied into flat arrays that are used again. Keeping the matrices themselves alive would cost the garbage
 * collector several times as much as the sweep, the more so the longer the tape.
 */
export class Tape implements Recorder {
  private values = new Float64Array(1024);
  private gradients = new Float64Array(0);
  private nodes = new Int32Array(1024);
  /** Null for a constant. */
  private readonly adjoints: (Adjoint | null)[] = [];
  private readonly details: Sweep["detail"][] = [];
  private slots = 0;
  private length = 0;

  /** Starts afresh, which makes every matrix of the previous recording unusable. */
  variable(point: readonly number[]): Matrix {
    const matrix = Matrix.column(point);
    this.slots = this.length = 0;
    matrix.tape = this;
    matrix.slot = this.store(matrix, () => undefined, 0, 0, 0);
    return matrix;
  }

  record(adjoint: Adjoint, out: Matrix, a: Matrix, b: Matrix, detail: Sweep["detail"]): void {
    const slotA = a.tape ? a.slot : this.store(a, null, 0, 0, 0);
    const slotB = b.tape ? b.slot : this.store(b, null, 0, 0, 0);
    out.tape = this;
    out.slot = this.store(out, adjoint, slotA, slotB, detail);
  }

  /** The gradient of a 1 × 1 result with respect to the variable. */
  gradient(result: Matrix): number[] {
    if (this.gradients.length < this.length) this.gradients = new Float64Array(this.values.length);
    const { nodes, adjoints } = this;
    const operand = (): Operand => ({ at: 0, rows: 0, columns: 0, size: 0, live: false });
    const sweep: Sweep = {
      x: this.values,
      g: this.gradients.fill(0, 0, this.length),
      out: operand(),
      a: operand(),
      b: operand(),
      detail: 0,
    };
    const aim = (view: Operand, slot: number): void => {
      view.at = nodes[NODE * slot];
      view.rows = nodes[NODE * slot + 1];
      view.columns = nodes[NODE * slot + 2];
      view.size = view.rows * view.columns;
      view.live = adjoints[slot] !== null;
    };

    if (result.tape) sweep.g[nodes[NODE * result.slot]] = 1;
    for (let slot = result.slot; slot > 0; slot--) {
      const adjoint = adjoints[slot];
      if (!adjoint) continue;
      aim(sweep.out, slot);
      aim(sweep.a, nodes[NODE * slot + 3]);
      aim(sweep.b, nodes[NODE * slot + 4]);
      sweep.detail = this.details[slot];
      adjoint(sweep);
    }
    return Array.from(sweep.g.subarray(0, nodes[1]));
  }

  private store(
    { rows, columns, data }: Matrix,
    adjoint: Adjoint | null,
    a: number,
    b: number,
    detail: Sweep["detail"],
  ): number {
    const [slot, at] = [this.slots++, this.length];
    this.length += data.length;
    if (this.length > this.values.length) this.values = grown(this.values, new Float64Array(2 * this.length));
    if (NODE * this.slots > this.nodes.length) this.nodes = grown(this.nodes, new Int32Array(2 * NODE * this.slots));
    const { values, nodes } = this;
    for (let i = 0; i < data.length; i++) values[at + i] = data[i];
    nodes[NODE * slot] = at;
    nodes[NODE * slot + 1] = rows;
    nodes[NODE * slot + 2] = columns;
    nodes[NODE * slot + 3] = a;
    nodes[NODE * slot + 4] = b;
    this.adjoints[slot] = adjoint;
    this.details[slot] = detail;
    return slot;
  }
}

function grown<List extends Float64Array | Int32Array>(old: List, larger: List): List {
  larger.set(old);
  return larger;
}
