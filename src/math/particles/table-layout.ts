import type { Matrix } from "../linalg/matrix.ts";
import type { Vector } from "../linalg/vector.ts";

/**
 * The step table is a flat list of numbers that the CPU reads in float64 and the shaders in float32. It is made of
 * three items, each a whole number of lanes (vec2f in the plane, vec4f above): a pair of scalars, a vector, and a
 * matrix stored by columns.
 */
export interface Sizes {
  readonly dimension: number;
  /** Numbers per lane, and so per pair of scalars. */
  readonly lane: number;
  /** Numbers per vector. */
  readonly vector: number;
  /** Numbers per matrix. */
  readonly matrix: number;
}

export function sizesFor(dimension: number): Sizes {
  const lane = dimension <= 2 ? 2 : 4;
  const vector = lane * Math.ceil(dimension / lane);
  return { dimension, lane, vector, matrix: vector * vector };
}

export class TableWriter {
  readonly data: Float64Array<ArrayBuffer>;
  private readonly sizes: Sizes;
  private at = 0;

  constructor(sizes: Sizes, length: number) {
    this.sizes = sizes;
    this.data = new Float64Array(length);
  }

  pair(first: number, second: number): void {
    this.data[this.at] = first;
    this.data[this.at + 1] = second;
    this.at += this.sizes.lane;
  }

  vector(values: Vector): void {
    for (let i = 0; i < values.length; i++) this.data[this.at + i] = values[i];
    this.at += this.sizes.vector;
  }

  /** A column of a matrix, as a vector. */
  column(matrix: Matrix, column = 0): void {
    for (let i = 0; i < matrix.rows; i++) this.data[this.at + i] = matrix.at(i, column);
    this.at += this.sizes.vector;
  }

  matrix(matrix: Matrix): void {
    const end = this.at + this.sizes.matrix;
    for (let j = 0; j < matrix.columns; j++) this.column(matrix, j);
    this.at = end;
  }
}
