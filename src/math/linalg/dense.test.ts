import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { normalVector } from "../sampling/noise.ts";
import { exponentialOfSmall } from "./exponential.ts";
import { Matrix } from "./matrix.ts";
import { innerProduct } from "./sums.ts";
import { Tape } from "./tape.ts";
import { dot, range, sum } from "./vector.ts";

/** A random matrix whose entries are zero more than `band` places from the diagonal. By default it is dense. */
const random = (seed, rows, columns, band = Infinity) =>
  Matrix.fromRows(
    range(rows).map((i) => normalVector(seed, i, 0, columns).map((x, j) => (Math.abs(i - j) > band ? 0 : x))),
  );

/** The larger sizes use the WebAssembly kernels, and include sizes that leave a partly filled tile or strip. */
const SIZES = [1, 3, 4, 5, 8, 11, 24, 25, 37];

test("a product that is taken in blocks has the very bits of the plain sums", () => {
  for (const [rows, inner, band] of SIZES.flatMap((a) => SIZES.flatMap((b) => [0, 2, 99].map((c) => [a, b, c])))) {
    for (const b of [random(2, inner, 6), random(2, inner, 1), random(2, inner, inner, 0), random(2, inner, 15, 3)]) {
      const a = random(1, rows, inner, band);
      expect(a.times(b).toRows()).toEqual(a.toRows().map((row) => b.T.toRows().map((column) => dot(row, column))));
    }
  }
});

test.each(SIZES)("a system of %i equations is solved, whatever rows must be swapped", (size) => {
  for (const band of [1, 99]) {
    const a = random(3, size, size, band);
    const b = random(4, size, 5);
    expectClose(a.times(a.solve(b)).toRows(), b.toRows(), 1e-12);
  }
});

test.each(SIZES)("a matrix of size %i has its inverse, its determinant and its Cholesky factor", (size) => {
  const lower = Matrix.build(size, size, (i, j) => (i === j ? 1 + i / 9 : j < i ? Math.sin(7 * i + j) / 3 : 0));
  const a = lower.times(lower.T);
  expectClose(a.cholesky().toRows(), lower.toRows(), 1e-12);
  expectClose(a.inverse().times(a).toRows(), Matrix.identity(size).toRows(), 1e-12);
  expectClose(a.logDeterminant().value, 2 * sum(lower.diagonal().map(Math.log)), 1e-12);
});

test.each([5, 30])("at size %i, a direction without variance gets a column of zeros in the factor", (size) => {
  const a = Matrix.build(size, size, (i, j) => (i === 2 || j === 2 ? 0 : 1 + Number(i === j)));
  const factor = a.cholesky();
  expect(factor.columnAt(2)).toEqual(range(size).map(() => 0));
  expectClose(factor.times(factor.T).toRows(), a.toRows(), 1e-14);
});

test.each([1e-6, 0.011, 0.17, 0.6, 1])("at norm %d the shorter polynomial loses no digit of any entry", (norm) => {
  // A rotation with a constant forcing term. The Taylor series of the top right entry starts at the second power.
  const A = Matrix.fromRows([
    [0, 1, 0],
    [-1, 0, 1],
    [0, 0, 0],
  ]).scale(norm);
  const cos = Math.cos(norm);
  const sin = Math.sin(norm);
  const versine = 2 * Math.sin(norm / 2) ** 2;
  const flow = exponentialOfSmall(A, norm).toList();
  [cos, sin, versine, -sin, cos, sin].forEach((entry, i) => expect(Math.abs(flow[i] / entry - 1)).toBeLessThan(1e-15));
});

test("a large dense product passes its gradient back to both factors", () => {
  const a = random(5, 13, 14);
  const b = random(6, 14, 15);
  const weights = random(7, 13, 15);
  const tape = new Tape([...a.toList(), ...b.toList()]);
  const left = tape.variable.block(0, 0, 182, 1).reshaped(13, 14);
  const right = tape.variable.block(182, 0, 210, 1).reshaped(14, 15);
  const expected = [...weights.times(b.T).toList(), ...a.T.times(weights).toList()];
  expectClose(tape.gradient(innerProduct(left.times(right), weights)), expected, 1e-14);
});
