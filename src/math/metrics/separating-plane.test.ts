import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/close.ts";
import { randomNumbers } from "../../../test/support/random-problem.ts";
import { dot, minus, norm, range, scaledIdentityRows, unitVector } from "../linalg/vector.ts";
import { separatingDirections } from "./separating-plane.ts";

const mixtureAt = (means, covariance = scaledIdentityRows(means[0].length, 0.1)) =>
  means.map((mean) => ({ weight: 1 / means.length, mean, covariance }));

test("three round endings in ten dimensions keep their distances in the plane", () => {
  const { vector } = randomNumbers(8);
  const means = range(3).map(() => vector(10));
  const axes = separatingDirections(mixtureAt(means));
  expectClose(
    axes.map((one) => axes.map((other) => dot(one, other))),
    scaledIdentityRows(2, 1),
    1e-9,
  );
  for (const gap of [minus(means[0], means[1]), minus(means[1], means[2])])
    expectClose(norm(axes.map((axis) => dot(axis, gap))), norm(gap), 1e-6, "distance");
});

test("a direction in which the endings are far apart but overlap comes after one that parts them", () => {
  const means = [-3, 3].flatMap((x) => [-2, 2].map((z) => [x, 0, z]));
  const longInX = [100, 0.1, 0.1].map((variance, i) => unitVector(3, i).map((entry) => entry * variance));
  expect(separatingDirections(mixtureAt(means, longInX))).toEqual([unitVector(3, 2), unitVector(3, 0)]);
});

test("there are only as many directions as the means span", () => {
  const [here, there] = [1, 4].map((z) => [1, 1, z, 1]);
  expect(separatingDirections(mixtureAt([here, there]))).toEqual([unitVector(4, 2)]);
  expect(separatingDirections(mixtureAt([here, here]))).toEqual([]);
});
