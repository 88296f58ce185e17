/**
 * How numbers are laid out in the step table: a flat list that the CPU reads in float64 and the shaders in float32.
 *
 * The table is made of records. Each kind of record is declared once, as a `TableRecord`. That declaration determines
 * the order in which values are written, the offsets that the CPU kernels use, and the WGSL functions that read the
 * record (see `gpu/link.ts`).
 *
 * Shaders load the table in units that we call lanes. A lane is a vec2f in one or two dimensions, and a vec4f in higher
 * dimensions. So a vector is padded with zeros to a whole number of lanes, a matrix is stored as padded columns, and
 * consecutive scalars share a lane.
 */

import type { Bridge } from "../bridge/bridge.ts";
import type { Matrix } from "../linalg/matrix.ts";

/** Positions in the table are relative to the source's mean, which keeps float32 accurate in a scene far from 0. */
export const originOf = ({ legs }: Bridge): Matrix => legs[0].sourceMoments.mean;

/** Used in place of log 0, because WGSL does not guarantee support for infinity. */
export const LOG_ZERO = -1e30;

export interface Sizes {
  readonly dimension: number;
  /** How many numbers a shader loads at once (one lane): 2 or 4. */
  readonly lane: number;
  /** Numbers per vector, with its padding. */
  readonly vector: number;
  /** Numbers per matrix, with its padding. */
  readonly matrix: number;
}

export function sizesFor(dimension: number): Sizes {
  const lane = dimension <= 2 ? 2 : 4;
  const vector = lane * Math.ceil(dimension / lane);
  return { dimension, lane, vector, matrix: vector * vector };
}

/**
 * The type of value that is written for each kind of record field. A vector is a d × 1 matrix, and a matrix is d × d.
 */
interface FieldValues {
  scalar: number;
  /**
   * A relative position within the table. TypeScript counts it in numbers, and the WGSL reader converts it to lanes.
   */
  offset: number;
  vector: Matrix;
  matrix: Matrix;
  /** An upper triangular matrix. All its entries are stored, but shaders skip the zeros below the diagonal. */
  upper: Matrix;
}

type FieldKind = keyof FieldValues;
type FieldKinds = Readonly<Record<string, FieldKind>>;

/** Where each field begins within its record, and the record's whole length, counted in numbers. */
export type Offsets<Fields extends FieldKinds> = Readonly<Record<keyof Fields | "length", number>>;

interface PlacedField {
  readonly name: string;
  readonly kind: FieldKind;
  readonly offset: number;
}

/** The layout of a record for one particular dimension d, as plain data. */
export interface RecordLayout {
  readonly name: string;
  readonly fields: readonly PlacedField[];
  readonly length: number;
}

interface Layout<Fields extends FieldKinds> extends RecordLayout {
  readonly offsets: Offsets<Fields>;
}

export class TableRecord<const Fields extends FieldKinds = FieldKinds> {
  /**
   * The cached layouts, indexed by dimension. Each edit writes thousands of rows, so a layout is computed only once.
   */
  private readonly layouts: Layout<Fields>[] = [];

  constructor(
    /** The record's name, in snake case. It is the prefix of the WGSL functions that read the record. */
    readonly name: string,
    private readonly fields: Fields,
  ) {}

  offsets(sizes: Sizes): Offsets<Fields> {
    return this.layoutFor(sizes).offsets;
  }

  layoutFor(sizes: Sizes): Layout<Fields> {
    return (this.layouts[sizes.dimension] ??= this.layOut(sizes));
  }

  private layOut(sizes: Sizes): Layout<Fields> {
    const toWholeLanes = (length: number): number => sizes.lane * Math.ceil(length / sizes.lane);
    let end = 0;
    const fields = Object.entries(this.fields).map(([name, kind]) => {
      const isNumber = kind === "scalar" || kind === "offset";
      const offset = isNumber ? end : toWholeLanes(end);
      end = offset + (isNumber ? 1 : kind === "vector" ? sizes.vector : sizes.matrix);
      return { name, kind, offset };
    });
    const length = toWholeLanes(end);
    const offsets = Object.fromEntries([...fields.map(({ name, offset }) => [name, offset]), ["length", length]]);
    return { name: this.name, fields, length, offsets: offsets as Offsets<Fields> };
  }
}

/** Writes records one after another, into a list whose length is known beforehand. */
export class TableWriter {
  private readonly data: Float64Array<ArrayBuffer>;
  private at = 0;

  constructor(
    readonly sizes: Sizes,
    length: number,
  ) {
    this.data = new Float64Array(length);
  }

  write<Fields extends FieldKinds>(
    record: TableRecord<Fields>,
    values: { readonly [Name in keyof Fields]: FieldValues[Fields[Name]] },
  ): void {
    const { dimension, vector } = this.sizes;
    for (const { name, kind, offset } of record.layoutFor(this.sizes).fields) {
      const value = values[name] as number | Matrix;
      const at = this.at + offset;
      if (typeof value === "number") this.data[at] = value;
      else if (value.rows === dimension && value.columns === (kind === "vector" ? 1 : dimension))
        value.writeColumns(this.data, at, vector);
      else
        throw new RangeError(`${record.name}.${name} is ${value.rows} × ${value.columns}, in dimension ${dimension}.`);
    }
    this.at += record.offsets(this.sizes).length;
  }

  /** Calls `write`, and then pads what it wrote with zeros to `length` numbers. Throws if it wrote more than that. */
  padded(length: number, write: () => void): void {
    const end = this.at + length;
    write();
    if (this.at > end) throw new RangeError(`A row of ${length} numbers was overrun by ${this.at - end}.`);
    this.at = end;
  }

  /** Returns the table. Throws unless the records fill it exactly, so that a wrong row length cannot go unnoticed. */
  finish(): Float64Array<ArrayBuffer> {
    if (this.at === this.data.length) return this.data;
    throw new RangeError(`Records of ${this.at} numbers were written to a table of ${this.data.length}.`);
  }
}
