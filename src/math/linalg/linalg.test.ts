import { determinant, inverse, Matrix as Reference } from "ml-matrix";
import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { randomNumbers } from "../../../test/support/random-problem.ts";
import { exponentialOfSmall } from "./exponential.ts";
import { Matrix } from "./matrix.ts";
import { fromPrincipalAxes, principalAxes } from "./principal-axes.ts";

test.each([1, 2, 5, 12])("products, inverses and determinants of size %i agree with ml-matrix", (size) => {
  const { matrix } = randomNumbers(size);
  const [a, b] = [matrix(size), matrix(size)];
  const A = Matrix.fromRows(a);
  expectClose(A.times(Matrix.fromRows(b)), new Reference(a).mmul(new Reference(b)).to2DArray(), 1e-14);
  expectClose(A.inverse(), inverse(a).to2DArray(), 1e-11);
  expectClose(A.logDeterminant(), Math.log(Math.abs(determinant(a))), 1e-12);
});

test("solving pivots past a zero on the diagonal", () => {
  expectClose(
    Matrix.fromRows([
      [0, 2],
      [4, 0],
    ]).solve(Matrix.column([6, 8])),
    [2, 3],
    0,
  );
});

test("Cholesky takes a singular matrix", () => {
  expectClose(
    Matrix.fromRows([
      [4, 2, 0],
      [2, 1, 0],
      [0, 0, 9],
    ]).cholesky(),
    [2, 0, 0, 1, 0, 0, 0, 0, 3],
    0,
  );
});

test("the exponential keeps every entry accurate when the blocks differ by 10²⁴", () => {
  const { data } = exponentialOfSmall(
    Matrix.fromRows([
      [0, 1e-12],
      [1e12, 0],
    ]),
  );
  [Math.cosh(1), 1e-12 * Math.sinh(1), 1e12 * Math.sinh(1), Math.cosh(1)].forEach((value, i) =>
    expectClose(data[i], value, 1e-15, "", 0),
  );
});

test("principal axes follow the direction that they are asked to stay near", () => {
  for (const angle of [-2.9, -0.4, 0, 1, Math.PI / 2, 3]) {
    for (const [along, across] of [
      [1, 5],
      [5, 1],
      [0, 2],
    ]) {
      const found = principalAxes(fromPrincipalAxes({ angle, along, across }), angle + 0.3);
      expectClose(Object.values(found), [angle, along, across], 1e-14);
    }
  }
  expect(
    principalAxes(
      [
        [3, 0],
        [0, 3],
      ],
      0.7,
    ),
  ).toEqual({ angle: 0.7, along: 3, across: 3 });
});
