/**
 * The benchmark suite: true Schrödinger bridges by name, such as sb-corridor-16d-1. Published results refer to these names,
 * so no number here may ever change. `test/fixtures/suite.json` holds a checksum of each problem's file.
 */

import { Matrix } from "../../math/linalg/matrix.ts";
import {
  diagonalRows,
  linspace,
  norm,
  plus,
  range,
  scaled,
  scaledIdentityRows,
  zeros,
  type Rows,
  type Vector,
} from "../../math/linalg/vector.ts";
import type { Component, Protocol } from "../../math/model.ts";
import { normalVector } from "../../math/sampling/noise.ts";
import type { Problem } from "../problem.ts";
import { evenProtocol, onCircle, problemOf } from "./build.ts";

const DIMENSIONS = [2, 16, 64];
const NOISES = [0.1, 1, 10];

const START_WEIGHTS = [0.35, 0.3, 0.2, 0.15];
const ENDING_WEIGHTS = [0.3, 0.25, 0.2, 0.15, 0.1];

/**
 * Rounding to four decimals hides any differences in arithmetic between machines, so every machine writes the same
 * file.
 */
const rounded = (values: Vector): number[] => values.map((value) => Number(value.toFixed(4)) + 0);

/** A vector whose first two coordinates are given, and whose others are zero. */
const inPlane = (dimension: number, x: number, y: number): number[] => [x, y, ...zeros(dimension - 2)];

/** A symmetric matrix with evenly spaced eigenvalues and random eigenvectors. */
function randomSymmetric(dimension: number, [least, most]: Vector, seed: number, draw: number): Rows {
  const random = Matrix.fromRows(range(dimension).map((row) => normalVector(seed, draw, row + 1, dimension)));
  const rotation = random.times(random.T).cholesky().solve(random);
  const eigenvalues = Matrix.fromRows(diagonalRows(linspace(least, most, dimension)));
  return rotation.sandwich(eigenvalues).toRows().map(rounded);
}

/**
 * Gaussian components around the point `x` on the first axis. In two dimensions they are narrow and evenly spaced, so
 * that they can be told apart in a picture.
 */
function modesAround(x: number, weights: Vector, dimension: number, seed: number): Component[] {
  const isPlane = dimension === 2;
  const [firstTurn] = normalVector(seed, 0, 0, 1);
  return weights.map((weight, n) => {
    const random = normalVector(seed, n, 0, dimension);
    const offset = isPlane ? onCircle(1.3, firstTurn + n / weights.length) : scaled(random, 2 / norm(random));
    return {
      weight,
      mean: rounded(plus(inPlane(dimension, x, 0), offset)),
      covariance: randomSymmetric(dimension, isPlane ? [0.04, 0.12] : [0.5, 1.5], seed, n),
    };
  });
}

/**
 * A drift matrix that rotates the first two coordinates by about a quarter turn over the horizon, and each later pair
 * of coordinates more slowly.
 */
function rotationOf(dimension: number): Rows {
  const rateOf = (coordinate: number): number => 1.5 - (coordinate - (coordinate % 2)) / dimension;
  const entryAt = (i: number, j: number): number => (i >> 1 === j >> 1 ? (i - j) * rateOf(i) : 0);
  return Matrix.build(dimension, dimension, entryAt).toRows().map(rounded);
}

interface Scene {
  readonly summary: string;
  /** β is in proportion to 1/κ, so that the mean route is the same at every noise. */
  protocol(dimension: number, kappa: number, seed: number): Protocol;
}

const SCENES: Record<string, Scene> = {
  free: {
    summary: "no state cost and no drift",
    protocol: (dimension, kappa) => evenProtocol(1, () => ({ nu: zeros(dimension), kappa })),
  },
  corridor: {
    summary: "a state cost that bends the route",
    protocol: (dimension, kappa) =>
      evenProtocol(4, (time) => ({
        nu: inPlane(dimension, 4 * time - 2, 32 * time * (1 - time)),
        beta: scaledIdentityRows(dimension, 2 / kappa),
        kappa,
      })),
  },
  swirl: {
    summary: "a rotating drift and an anisotropic state cost",
    protocol: (dimension, kappa, seed) =>
      evenProtocol(1, () => ({
        nu: zeros(dimension),
        beta: randomSymmetric(dimension, [0.2, 1.9], seed, 0).map((row) =>
          row.map((entry) => Number((entry / kappa).toFixed(5))),
        ),
        sigma: rotationOf(dimension),
        kappa,
      })),
  },
};

export interface SuiteEntry {
  readonly scene: string;
  readonly dimension: number;
  readonly kappa: number;
  readonly summary: string;
  problem(): Problem;
}

export const SUITE: ReadonlyMap<string, SuiteEntry> = new Map(
  Object.entries(SCENES).flatMap(([scene, { summary, protocol }], n) =>
    DIMENSIONS.flatMap((dimension) =>
      NOISES.map((kappa) => {
        const name = `sb-${scene}-${dimension}d-${kappa}`;
        const seed = 1000 * (n + 1) + 10 * dimension;
        const problem = (): Problem =>
          problemOf({
            name,
            description: `A problem of the Bridge Lab benchmark, with ${summary}.`,
            protocol: protocol(dimension, kappa, seed),
            source: { kind: "mixture", components: modesAround(-2, START_WEIGHTS, dimension, seed + 1) },
            target: { components: modesAround(2, ENDING_WEIGHTS, dimension, seed + 2) },
            coupling: "schrodinger",
          });
        return [name, { scene, dimension, kappa, summary, problem }] as const;
      }),
    ),
  ),
);
