import { determinant, inverse, Matrix as Reference } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { randomNumbers } from "../../../test/support/random-problem.ts";
import { exponentialOfSmall } from "./exponential.ts";
import { Matrix } from "./matrix.ts";
import { fromPrincipalAxes, principalAxes } from "./principal-axes.ts";
import { Tape } from "./tape.ts";
import { dot, plus, weightedSum } from "./vector.ts";

test.each([1, 2, 5, 12])("products, inverses and determinants of size %i agree with ml-matrix", (size) => {
  const { matrix } = randomNumbers(size);
  const a = matrix(size);
  const b = matrix(size);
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
  const data = exponentialOfSmall(
    Matrix.fromRows([
      [0, 1e-12],
      [1e12, 0],
    ]),
  ).toList();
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

describe("a mismatch of shapes throws", () => {
  const two = Matrix.identity(2);
  const three = Matrix.identity(3);
  const wide = Matrix.zeros(2, 3);
  const column = Matrix.zeros(2, 1);

  test("and names the operation and both shapes", () =>
    expect(() => two.times(three)).toThrow("Matrix.times: a 2 × 2 matrix does not fit a 3 × 3 one."));

  test.each([
    () => two.plus(three),
    () => wide.minus(wide.T),
    () => column.plus(column.T),
    () => two.hadamard(wide),
    () => two.outerSum(three),
    () => two.scaleBy(column),
    () => two.sandwich(three),
    () => two.solve(three),
    () => two.reshaped(3, 1),
    () => two.block(1, 1, 2, 1),
    () => two.plusBlock(0, 1, two),
    () => two.column(2),
    () => two.columnAt(2),
    () => two.at(0, 2),
    () => two.at(-1, 0),
    () => two.value,
    () => two.apply([1, 2, 3]),
    () => wide.inverse(),
    () => wide.plusIdentity(),
    () => wide.symmetrised(),
    () => wide.logDeterminant(),
    () => wide.cholesky(),
    () => wide.trace(),
    () => Matrix.fromRows([[1, 2], [3]]),
    () => Matrix.fromColumns([[1], [2, 3]]),
    () => dot([1, 2], [1, 2, 3]),
    () => plus([1, 2], [1]),
    () => weightedSum([[1], [2]], [1]),
  ])("%s", (misuse) => expect(misuse).toThrow(RangeError));
});

describe("a matrix on the gradient's tape", () => {
  const square = (tape) => tape.variable.times(tape.variable.T).plusIdentity();

  test.each([
    (A) => A.trace(),
    (A) => A.diagonal(),
    (A) => A.norm1(),
    (A) => A.cholesky(),
    (A) => A.at(0, 1),
    (A) => A.block(0, 0, 1, 1).value,
    (A) => A.columnAt(1),
    (A) => A.apply([1, 2]),
    (A) => A.toList(),
    (A) => A.toRows(),
    (A) => A.writeColumns(new Float64Array(4), 0, 2),
  ])("is read only once it is detached: %s", (read) => {
    const taped = square(new Tape([1, 2]));
    expect(() => read(taped)).toThrow(/is on the gradient's tape.*detached\(\)/);
    expect(read(taped.detached())).toEqual(read(square({ variable: Matrix.column([1, 2]) })));
  });

  test("passes no gradient through its detached copy", () => {
    const tape = new Tape([3, 5]);
    const x = tape.variable;
    expect(tape.gradient(x.T.times(x))).toEqual([6, 10]);
    expect(tape.gradient(x.T.times(x.detached()))).toEqual([3, 5]);
  });

  test("cannot be used on a later tape, and only a scalar has a gradient", () => {
    const earlier = new Tape([1, 2]);
    const kept = square(earlier);
    const later = new Tape([3, 4], earlier);
    expect(() => square(later).plus(kept)).toThrow(/earlier gradient's tape/);
    expect(() => kept.T).toThrow(/earlier gradient's tape/);
    expect(() => later.gradient(square(later))).toThrow(/1 × 1/);
  });
});

test("terms that are added to a tape count in its gradient, and their matrices cannot be used afterwards", () => {
  const tape = new Tape([3, 5]);
  const doubled = tape.variable.scale(2);
  let kept;
  tape.addTerm(() => (kept = doubled.T.times(doubled)));
  tape.addTerm(() => doubled.columnSums());
  expect(() => kept.T).toThrow(/earlier gradient's tape/);
  expect(tape.gradient(tape.variable.block(0, 0, 1, 1))).toEqual([24 + 2 + 1, 40 + 2]);
});
