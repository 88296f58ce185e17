/**
 * Small dense matrices in float64, on which the whole model is written. Products and solves cost O(d³).
 *
 * Every operation that returns a matrix can be differentiated, except `joined` and `cholesky` (see `tape.ts`). Two
 * mistakes throw an error. The first is a mismatch of shapes. The second is reading plain numbers from a matrix that is
 * on a gradient tape, because the gradient would silently miss whatever is computed from those numbers. Call
 * `detached()` first to state that no gradient is needed.
 */

import type { BackwardPass, Operation } from "./adjoints.ts";
import { addRow, allocate, allocateZeros, cholesky, copy, identity, inverse, multiply, solveInPlace } from "./dense.ts";
import type { ScalarFunction } from "./scalar-functions.ts";
import type { Rows, Vector } from "./vector.ts";

/** The part of the gradient `Tape` that a matrix uses to record its operations. */
export interface Recorder {
  record(operation: Operation, out: Matrix, a: Matrix, b: Matrix, detail: BackwardPass["detail"]): void;
}

/** An immutable dense float64 matrix. A vector is one column and a scalar is 1 × 1. */
export class Matrix {
  /**
   * The tape that records this matrix's operations. It is set only if the matrix depends on the variable being
   * differentiated.
   */
  tape: Recorder | undefined = undefined;
  /** The matrix's index on its tape. */
  slot = 0;

  private constructor(
    readonly rows: number,
    readonly columns: number,
    /**
     * The entries in row-major order. The array is private, because arrays from elsewhere would slow down the loops in
     * `dense.ts`.
     */
    private readonly data: number[],
  ) {}

  static build(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
    const data = allocate(rows * columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) data[i * columns + j] = entry(i, j);
    return new Matrix(rows, columns, data);
  }

  static fromRows(rows: Rows): Matrix {
    checkLengths(rows);
    // Do not use `build`, which calls a function for each entry: a large problem has millions of entries.
    const data = allocate(rows.length * rows[0].length);
    let at = 0;
    for (const row of rows) for (let j = 0; j < row.length; j++) data[at++] = row[j];
    return new Matrix(rows.length, rows[0].length, data);
  }

  static fromColumns(columns: Rows): Matrix {
    checkLengths(columns);
    return Matrix.build(columns[0].length, columns.length, (i, j) => columns[j][i]);
  }

  /** Concatenates matrices horizontally. This cannot be differentiated; use `sideBySide` if a gradient is needed. */
  static joined(parts: readonly Matrix[]): Matrix {
    const { rows } = parts[0];
    const columns = parts.reduce((total, part) => total + part.columns, 0);
    const data = allocate(rows * columns);
    let left = 0;
    for (const part of parts) {
      if (part.rows !== rows) throw parts[0].mismatch("joined", part);
      const from = part.read("joined");
      for (let i = 0, at = 0; i < rows; i++)
        for (let j = 0; j < part.columns; j++) data[i * columns + left + j] = from[at++];
      left += part.columns;
    }
    return new Matrix(rows, columns, data);
  }

  static column(values: Vector): Matrix {
    return Matrix.build(values.length, 1, (i) => values[i]);
  }

  static row(values: Vector): Matrix {
    return Matrix.build(1, values.length, (_, j) => values[j]);
  }

  static scalar(value: number): Matrix {
    return new Matrix(1, 1, allocate(1).fill(value));
  }

  static zeros(rows: number, columns = rows): Matrix {
    return new Matrix(rows, columns, allocateZeros(rows * columns));
  }

  static identity(size: number): Matrix {
    return new Matrix(size, size, identity(size));
  }

  /** The transpose. */
  get T(): Matrix {
    const { rows, columns, data } = this;
    const out = allocate(data.length);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) out[j * rows + i] = data[i * columns + j];
    return this.recorded("transpose", new Matrix(columns, rows, out));
  }

  times(other: Matrix): Matrix {
    if (this.columns !== other.rows) throw this.mismatch("times", other);
    return this.recorded(
      "times",
      new Matrix(this.rows, other.columns, multiply(this.data, other.data, this.rows, this.columns, other.columns)),
      other,
    );
  }

  /** this + factor · other */
  plus(other: Matrix, factor = 1): Matrix {
    this.checkSameShape("plus", other);
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = this.data[i] + factor * other.data[i];
    return this.recorded("plus", new Matrix(this.rows, this.columns, out), other, factor);
  }

  /**
   * this + Σ factors[n] · others[n]. When no gradient is being recorded, it allocates one matrix and not one per term.
   */
  plusAll(others: readonly Matrix[], factors: Vector): Matrix {
    if (this.tape || others.some(({ tape }) => tape))
      return others.reduce<Matrix>((total, other, n) => total.plus(other, factors[n]), this);
    const out = copy(this.data);
    others.forEach((other, n) => {
      this.checkSameShape("plusAll", other);
      addRow(out, 0, other.data, 0, out.length, factors[n]);
    });
    return new Matrix(this.rows, this.columns, out);
  }

  minus(other: Matrix): Matrix {
    return this.plus(other, -1);
  }

  scale(factor: number): Matrix {
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = factor * this.data[i];
    return this.recorded("scale", new Matrix(this.rows, this.columns, out), this, factor);
  }

  /** Scales by a 1 × 1 matrix. */
  scaleBy(factor: Matrix): Matrix {
    if (factor.data.length !== 1) throw factor.mismatch("scaleBy", "is not 1 × 1");
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = factor.data[0] * this.data[i];
    return this.recorded("scaleBy", new Matrix(this.rows, this.columns, out), factor);
  }

  /** Returns a matrix of the given shape that has the same entries in row-major order. */
  reshaped(rows: number, columns: number): Matrix {
    if (rows * columns !== this.data.length) throw this.mismatch("reshaped", `cannot become ${rows} × ${columns}`);
    return this.recorded("scale", new Matrix(rows, columns, this.data), this, 1);
  }

  /** this + factor · I */
  plusIdentity(factor = 1): Matrix {
    this.checkSquare("plusIdentity");
    const out = copy(this.data);
    for (let i = 0; i < this.rows; i++) out[i * this.columns + i] += factor;
    return this.recorded("scale", new Matrix(this.rows, this.columns, out), this, 1);
  }

  /**
   * Returns the sum of every column of this matrix with every column of `other`, with the column of `other` varying
   * fastest. If `other` has one column, this simply adds that vector to each column.
   */
  outerSum(other: Matrix): Matrix {
    if (this.rows !== other.rows) throw this.mismatch("outerSum", other);
    const out = allocate(this.data.length * other.columns);
    for (let i = 0, at = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++) {
        const own = this.data[i * this.columns + j];
        for (let k = 0; k < other.columns; k++) out[at++] = own + other.data[i * other.columns + k];
      }
    }
    return this.recorded("outerSum", new Matrix(this.rows, this.columns * other.columns, out), other);
  }

  /** The product entry by entry. */
  hadamard(other: Matrix): Matrix {
    this.checkSameShape("hadamard", other);
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = this.data[i] * other.data[i];
    return this.recorded("hadamard", new Matrix(this.rows, this.columns, out), other);
  }

  /** Applies a function to each entry. */
  map(f: ScalarFunction): Matrix {
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = f.value(this.data[i]);
    return this.recorded("map", new Matrix(this.rows, this.columns, out), this, f);
  }

  /** (this + thisᵀ) / 2 */
  symmetrised(): Matrix {
    this.checkSquare("symmetrised");
    const { rows: size, data } = this;
    const out = allocate(data.length);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) out[i * size + j] = (data[i * size + j] + data[j * size + i]) / 2;
    }
    return this.recorded("symmetrise", new Matrix(size, size, out));
  }

  /** this · inner · thisᵀ, exactly symmetric: how a covariance passes through a linear map. */
  sandwich(inner: Matrix): Matrix {
    return this.times(inner).times(this.T).symmetrised();
  }

  /** this⁻¹ · other, by LU. */
  solve(other: Matrix): Matrix {
    this.checkSquare("solve");
    if (this.rows !== other.rows) throw this.mismatch("solve", other);
    const out = copy(other.data);
    solveInPlace(copy(this.data), out, this.rows, other.columns);
    return this.recorded("solve", new Matrix(this.rows, other.columns, out), other);
  }

  inverse(): Matrix {
    if (this.tape) return this.solve(Matrix.identity(this.rows));
    this.checkSquare("inverse");
    return new Matrix(this.rows, this.rows, inverse(this.data, this.rows));
  }

  /** log |det this|, as a 1 × 1 matrix. */
  logDeterminant(): Matrix {
    this.checkSquare("logDeterminant");
    const upper = copy(this.data);
    solveInPlace(upper, allocate(0), this.rows, 0);
    let total = 0;
    for (let i = 0; i < this.rows; i++) total += Math.log(Math.abs(upper[i * this.rows + i]));
    return this.recorded("logDeterminant", Matrix.scalar(total));
  }

  block(top: number, left: number, rows: number, columns: number): Matrix {
    this.checkBlock("block", top, left, rows, columns);
    const out = allocate(rows * columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) out[i * columns + j] = this.data[(top + i) * this.columns + left + j];
    }
    return this.recorded("block", new Matrix(rows, columns, out), this, top * this.columns + left);
  }

  /** One column, as a matrix. */
  column(index: number): Matrix {
    return this.block(0, index, this.rows, 1);
  }

  /** Selects the columns at these indices, in this order. An index may be repeated. */
  columnsAt(indices: Vector): Matrix {
    const out = allocate(this.rows * indices.length);
    for (let j = 0; j < indices.length; j++) {
      this.checkBlock("columnsAt", 0, indices[j], this.rows, 1);
      for (let i = 0; i < this.rows; i++) out[i * indices.length + j] = this.data[i * this.columns + indices[j]];
    }
    return this.recorded("columnsAt", new Matrix(this.rows, indices.length, out), this, indices);
  }

  /**
   * Scatters the columns: starts from `count` columns of zeros, and adds column j of this matrix to column `places[j]`.
   */
  columnsAddedAt(places: Vector, count: number): Matrix {
    if (places.length !== this.columns || places.some((place) => !(place >= 0 && place < count)))
      throw this.mismatch("columnsAddedAt", `needs ${this.columns} places below ${count}`);
    const out = allocateZeros(this.rows * count);
    for (let i = 0, at = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++) out[i * count + places[j]] += this.data[at++];
    }
    return this.recorded("columnsAddedAt", new Matrix(this.rows, count, out), this, places);
  }

  /** The sum of each column, as one row. */
  columnSums(): Matrix {
    const out = allocateZeros(this.columns);
    for (let i = 0, at = 0; i < this.rows; i++) for (let j = 0; j < this.columns; j++) out[j] += this.data[at++];
    return this.recorded("columnSums", new Matrix(1, this.columns, out));
  }

  /** Returns a copy with `part` added to the block whose top left corner is at (`top`, `left`). */
  plusBlock(top: number, left: number, part: Matrix): Matrix {
    this.checkBlock("plusBlock", top, left, part.rows, part.columns);
    const out = copy(this.data);
    for (let i = 0; i < part.rows; i++) {
      for (let j = 0; j < part.columns; j++)
        out[(top + i) * this.columns + left + j] += part.data[i * part.columns + j];
    }
    return this.recorded("plusBlock", new Matrix(this.rows, this.columns, out), part, top * this.columns + left);
  }

  /**
   * Returns the same entries as a constant that is not on the gradient tape, so that they can be read as plain numbers.
   * No gradient passes through the result.
   */
  detached(): Matrix {
    return this.tape ? new Matrix(this.rows, this.columns, this.data) : this;
  }

  /**
   * Returns a matrix of zeros whose gradient passes back to this matrix, like the differential dA. Use it to
   * differentiate a function f that is computed on plain numbers: return f(A.detached()) plus the derivative of f
   * applied to `A.variation()`.
   */
  variation(): Matrix {
    return this.minus(this.detached());
  }

  // The methods below cannot be differentiated, and throw if the matrix is on a gradient tape.

  /** The lower Cholesky factor of a positive semi-definite matrix. */
  cholesky(): Matrix {
    this.checkSquare("cholesky");
    return new Matrix(this.rows, this.rows, cholesky(this.read("cholesky"), this.rows));
  }

  /** The largest column sum of absolute values. */
  norm1(): number {
    const data = this.read("norm1");
    let largest = 0;
    for (let j = 0; j < this.columns; j++) {
      let total = 0;
      for (let at = j; at < data.length; at += this.columns) total += Math.abs(data[at]);
      largest = Math.max(largest, total);
    }
    return largest;
  }

  diagonal(): number[] {
    this.checkSquare("diagonal");
    const data = this.read("diagonal");
    const out: number[] = [];
    for (let at = 0; at < data.length; at += this.columns + 1) out.push(data[at]);
    return out;
  }

  trace(): number {
    return this.diagonal().reduce((total, entry) => total + entry);
  }

  at(row: number, column: number): number {
    if (!(row >= 0 && row < this.rows && column >= 0 && column < this.columns))
      throw this.mismatch("at", `has no entry (${row}, ${column})`);
    return this.read("at")[row * this.columns + column];
  }

  /** The entry of a 1 × 1 matrix. */
  get value(): number {
    if (this.data.length !== 1) throw this.mismatch("value", "is not 1 × 1");
    return this.read("value")[0];
  }

  columnAt(column: number): number[] {
    this.checkBlock("columnAt", 0, column, this.rows, 1);
    const data = this.read("columnAt");
    const out: number[] = [];
    for (let at = column; at < data.length; at += this.columns) out.push(data[at]);
    return out;
  }

  /** this · vector */
  apply(vector: Vector): number[] {
    if (vector.length !== this.columns) throw this.mismatch("apply", `does not fit a vector of ${vector.length}`);
    const data = this.read("apply");
    const out: number[] = [];
    for (let i = 0, at = 0; i < this.rows; i++) {
      let total = 0;
      for (let j = 0; j < this.columns; j++) total += data[at++] * vector[j];
      out.push(total);
    }
    return out;
  }

  /** A copy of the entries, row after row. */
  toList(): number[] {
    return this.read("toList").slice();
  }

  toRows(): number[][] {
    const data = this.read("toRows");
    return Array.from({ length: this.rows }, (_, i) => data.slice(i * this.columns, (i + 1) * this.columns));
  }

  /** Copies the columns into `out`. Column j starts at index `at + j · stride`. */
  writeColumns(out: Float64Array, at: number, stride: number): void {
    const data = this.read("writeColumns");
    for (let i = 0, from = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++) out[at + j * stride + i] = data[from++];
    }
  }

  /** Copies the entries, row after row, for the tape's backward pass. */
  saveOnTape(values: Float64Array, at: number): void {
    const { data } = this;
    for (let i = 0; i < data.length; i++) values[at + i] = data[i];
  }

  private read(method: string): number[] {
    if (this.tape) throw readFromTape(method);
    return this.data;
  }

  private recorded(
    operation: Operation,
    out: Matrix,
    other: Matrix = this,
    detail: BackwardPass["detail"] = 0,
  ): Matrix {
    (this.tape ?? other.tape)?.record(operation, out, this, other, detail);
    return out;
  }

  private checkSquare(method: string): void {
    if (this.rows !== this.columns) throw this.mismatch(method, "is not square");
  }

  private checkSameShape(method: string, other: Matrix): void {
    if (this.rows !== other.rows || this.columns !== other.columns) throw this.mismatch(method, other);
  }

  private checkBlock(method: string, top: number, left: number, rows: number, columns: number): void {
    if (!(top >= 0 && left >= 0 && top + rows <= this.rows && left + columns <= this.columns))
      throw this.mismatch(method, `has no ${rows} × ${columns} block at (${top}, ${left})`);
  }

  private mismatch(method: string, fault: Matrix | string): RangeError {
    const text = typeof fault === "string" ? fault : `does not fit a ${fault.rows} × ${fault.columns} one`;
    return new RangeError(`Matrix.${method}: a ${this.rows} × ${this.columns} matrix ${text}.`);
  }
}

function readFromTape(method: string): Error {
  return new Error(
    `Matrix.${method} reads a matrix that is on the gradient's tape, and the gradient cannot follow. ` +
      "Use operations that return matrices, or call detached() first if no gradient is needed.",
  );
}

function checkLengths(lists: Rows): void {
  if (lists.some(({ length }) => length !== lists[0].length))
    throw new RangeError("A matrix cannot be made of lists of different lengths.");
}
