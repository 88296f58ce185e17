import { expect, test } from "vitest";
import { Matrix } from "../linalg/matrix.ts";
import { sizesFor, TableRecord, TableWriter } from "./table-layout.ts";

const RECORD = new TableRecord("probe", {
  a: "scalar",
  b: "scalar",
  c: "scalar",
  v: "vector",
  M: "matrix",
  z: "scalar",
});
const valuesFor = (dimension) => ({
  ...{ a: 1, b: 2, c: 3, z: 4 },
  v: Matrix.build(dimension, 1, (i) => 10 + i),
  M: Matrix.build(dimension, dimension, (i, j) => 100 + 10 * i + j),
});

test.each([
  [1, { a: 0, b: 1, c: 2, v: 4, M: 6, z: 10, length: 12 }],
  [3, { a: 0, b: 1, c: 2, v: 4, M: 8, z: 24, length: 28 }],
  [5, { a: 0, b: 1, c: 2, v: 4, M: 12, z: 76, length: 80 }],
])("in dimension %i, scalars share lanes and all else begins on a whole one", (dimension, offsets) =>
  expect(RECORD.offsets(sizesFor(dimension))).toEqual(offsets),
);

test("a matrix is written by columns, and padding is zero", () => {
  const table = new TableWriter(sizesFor(2), 12);
  table.write(RECORD, valuesFor(2));
  expect([...table.finish()]).toEqual([1, 2, 3, 0, 10, 11, 100, 110, 101, 111, 4, 0]);
});

test("a value of the wrong shape throws, and so does a table that is not filled exactly", () => {
  const write = (length, values) => () => {
    const table = new TableWriter(sizesFor(2), length);
    table.write(RECORD, values);
    table.finish();
  };
  expect(write(12, valuesFor(3))).toThrow("probe.v is 3 × 1, in dimension 2");
  expect(write(12, { ...valuesFor(2), M: Matrix.zeros(2, 1) })).toThrow("probe.M is 2 × 1");
  for (const length of [10, 14]) expect(write(length, valuesFor(2))).toThrow(/Records of 12 numbers/);
});
