import { ADJOINTS, type Adjoint, type Sweep } from "./adjoints.ts";
import { allocate, allocateZeros, cholesky, copy, multiply, solveInPlace } from "./dense.ts";
import type { ScalarFunction } from "./scalar-functions.ts";
import type { Rows, Vector } from "./vector.ts";

/** See `Tape`. */
export interface Recorder {
  record(adjoint: Adjoint, out: Matrix, a: Matrix, b: Matrix, detail: Sweep["detail"]): void;
}

/** An immutable dense float64 matrix. A vector is one column and a scalar is 1 × 1. */
export class Matrix {
  readonly rows: number;
  readonly columns: number;
  /** Row-major. For this folder alone, as `dense.ts` explains: others take `toList`. */
  readonly data: number[];
  /** Set on a matrix that depends on a variable, with its place on that tape. */
  tape: Recorder | undefined = undefined;
  slot = 0;

  constructor(rows: number, columns: number, data: number[]) {
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  static build(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
    const data = allocate(rows * columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) data[i * columns + j] = entry(i, j);
    return new Matrix(rows, columns, data);
  }

  static fromRows(rows: Rows): Matrix {
    return Matrix.build(rows.length, rows[0].length, (i, j) => rows[i][j]);
  }

  static fromColumns(columns: Rows): Matrix {
    return Matrix.build(columns[0].length, columns.length, (i, j) => columns[j][i]);
  }

  static column(values: Vector): Matrix {
    return Matrix.build(values.length, 1, (i) => values[i]);
  }

  static scalar(value: number): Matrix {
    return new Matrix(1, 1, allocate(1).fill(value));
  }

  static zeros(rows: number, columns = rows): Matrix {
    return new Matrix(rows, columns, allocateZeros(rows * columns));
  }

  static identity(size: number): Matrix {
    return Matrix.zeros(size).plusIdentity();
  }

  /** The transpose. */
  get T(): Matrix {
    const { rows, columns, data } = this;
    const out = allocate(data.length);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) out[j * rows + i] = data[i * columns + j];
    return this.made(ADJOINTS.transpose, new Matrix(columns, rows, out));
  }

  times(other: Matrix): Matrix {
    return this.made(
      ADJOINTS.times,
      new Matrix(this.rows, other.columns, multiply(this.data, other.data, this.rows, this.columns, other.columns)),
      other,
    );
  }

  /** this + factor · other */
  plus(other: Matrix, factor = 1): Matrix {
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = this.data[i] + factor * other.data[i];
    return this.made(ADJOINTS.plus, new Matrix(this.rows, this.columns, out), other, factor);
  }

  minus(other: Matrix): Matrix {
    return this.plus(other, -1);
  }

  scale(factor: number): Matrix {
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = factor * this.data[i];
    return this.made(ADJOINTS.scale, new Matrix(this.rows, this.columns, out), this, factor);
  }

  /** Scales by a 1 × 1 matrix. */
  scaleBy(factor: Matrix): Matrix {
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = factor.value * this.data[i];
    return this.made(ADJOINTS.scaleBy, new Matrix(this.rows, this.columns, out), factor);
  }

  /** The same entries in rows of another length. */
  reshaped(rows: number, columns: number): Matrix {
    return this.made(ADJOINTS.scale, new Matrix(rows, columns, this.data), this, 1);
  }

  /** this + factor · I */
  plusIdentity(factor = 1): Matrix {
    const out = copy(this.data);
    for (let i = 0; i < this.rows; i++) out[i * this.columns + i] += factor;
    return this.made(ADJOINTS.scale, new Matrix(this.rows, this.columns, out), this, 1);
  }

  /** Every column of this plus every column of `other`, those of `other` varying fastest. */
  plusEach(other: Matrix): Matrix {
    const out = allocate(this.data.length * other.columns);
    for (let i = 0, at = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++) {
        const own = this.data[i * this.columns + j];
        for (let k = 0; k < other.columns; k++) out[at++] = own + other.data[i * other.columns + k];
      }
    }
    return this.made(ADJOINTS.plusEach, new Matrix(this.rows, this.columns * other.columns, out), other);
  }

  /** The product entry by entry. */
  timesEach(other: Matrix): Matrix {
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = this.data[i] * other.data[i];
    return this.made(ADJOINTS.timesEach, new Matrix(this.rows, this.columns, out), other);
  }

  map(f: ScalarFunction): Matrix {
    const out = allocate(this.data.length);
    for (let i = 0; i < out.length; i++) out[i] = f.value(this.data[i]);
    return this.made(ADJOINTS.map, new Matrix(this.rows, this.columns, out), this, f);
  }

  /** (this + thisᵀ) / 2 */
  symmetrised(): Matrix {
    const { rows: size, data } = this;
    const out = allocate(data.length);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) out[i * size + j] = (data[i * size + j] + data[j * size + i]) / 2;
    }
    return this.made(ADJOINTS.symmetrise, new Matrix(size, size, out));
  }

  /** this · inner · thisᵀ, exactly symmetric: how a covariance passes through a linear map. */
  sandwich(inner: Matrix): Matrix {
    return this.times(inner).times(this.T).symmetrised();
  }

  /** this⁻¹ · other, by LU. */
  solve(other: Matrix): Matrix {
    const out = copy(other.data);
    solveInPlace(copy(this.data), out, this.rows, other.columns);
    return this.made(ADJOINTS.solve, new Matrix(this.rows, other.columns, out), other);
  }

  inverse(): Matrix {
    return this.solve(Matrix.identity(this.rows));
  }

  /** log |det this|, as a 1 × 1 matrix. */
  logDeterminant(): Matrix {
    const upper = copy(this.data);
    solveInPlace(upper, allocate(0), this.rows, 0);
    let total = 0;
    for (let i = 0; i < this.rows; i++) total += Math.log(Math.abs(upper[i * this.rows + i]));
    return this.made(ADJOINTS.logDeterminant, Matrix.scalar(total));
  }

  block(top: number, left: number, rows: number, columns: number): Matrix {
    const out = allocate(rows * columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) out[i * columns + j] = this.data[(top + i) * this.columns + left + j];
    }
    return this.made(ADJOINTS.block, new Matrix(rows, columns, out), this, top * this.columns + left);
  }

  /** A copy with `part` added at the given corner. */
  plusBlock(top: number, left: number, part: Matrix): Matrix {
    const out = copy(this.data);
    for (let i = 0; i < part.rows; i++) {
      for (let j = 0; j < part.columns; j++)
        out[(top + i) * this.columns + left + j] += part.data[i * part.columns + j];
    }
    return this.made(ADJOINTS.plusBlock, new Matrix(this.rows, this.columns, out), part, top * this.columns + left);
  }

  // What follows is not recorded: a gradient does not pass through it.

  /** The lower Cholesky factor of a positive semi-definite matrix. */
  cholesky(): Matrix {
    return new Matrix(this.rows, this.rows, cholesky(this.data, this.rows));
  }

  /** The largest column sum of absolute values. */
  norm1(): number {
    let largest = 0;
    for (let j = 0; j < this.columns; j++) {
      let total = 0;
      for (let i = 0; i < this.rows; i++) total += Math.abs(this.at(i, j));
      largest = Math.max(largest, total);
    }
    return largest;
  }

  diagonal(): number[] {
    return Array.from({ length: this.rows }, (_, i) => this.at(i, i));
  }

  trace(): number {
    return this.diagonal().reduce((total, entry) => total + entry);
  }

  at(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  /** The entry of a 1 × 1 matrix. */
  get value(): number {
    return this.data[0];
  }

  columnAt(column: number): number[] {
    const out: number[] = [];
    for (let i = 0; i < this.rows; i++) out.push(this.at(i, column));
    return out;
  }

  /** this · vector */
  apply(vector: Vector): number[] {
    const out: number[] = [];
    for (let i = 0; i < this.rows; i++) {
      let total = 0;
      for (let j = 0; j < this.columns; j++) total += this.at(i, j) * vector[j];
      out.push(total);
    }
    return out;
  }

  /** The entries, row after row. */
  toList(): number[] {
    return this.data.slice();
  }

  toRows(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => this.data.slice(i * this.columns, (i + 1) * this.columns));
  }

  private made(adjoint: Adjoint, out: Matrix, other: Matrix = this, detail: Sweep["detail"] = 0): Matrix {
    (this.tape ?? other.tape)?.record(adjoint, out, this, other, detail);
    return out;
  }
}
