/**
 * Splits a component into n narrower pieces along its longest axis. Together the pieces have the same weight, mean and
 * covariance as the component. A matched coupling needs such pieces in order to send different parts of one start to
 * different endings.
 *
 * The pieces lie at the nodes of the Gauss–Hermite rule and have its weights. Each piece keeps the share α = 1.2 / n of
 * the variance along the axis, and the spread of the pieces' means supplies the rest.
 */

import { symmetricSpectrum } from "../../math/linalg/eigen.ts";
import { plus, range } from "../../math/linalg/vector.ts";
import type { Component } from "../../math/model.ts";
import { changeMixture, type Side } from "./components.ts";
import type { Edit } from "./edit.ts";

/**
 * The Gauss–Hermite nodes and weights for a standard normal distribution, from the eigenvalues and eigenvectors of the
 * Jacobi matrix (Golub and Welsch, 1969).
 */
function gaussHermite(count: number): { node: number; weight: number }[] {
  const jacobi = range(count).map((i) =>
    range(count).map((j) => (Math.abs(i - j) === 1 ? Math.sqrt(Math.max(i, j)) : 0)),
  );
  const { values, vectors } = symmetricSpectrum(jacobi);
  return values.map((node, n) => ({ node, weight: vectors[n][0] ** 2 }));
}

/** The numbers of pieces that the lab's Split command offers. */
export const PIECE_COUNTS = [2, 3, 4, 6, 8];

/** Splits a component into `count` pieces. `count` must be at least 2. */
export function piecesOf(component: Component, count: number): Component[] {
  const { values, vectors } = symmetricSpectrum(component.covariance);
  const axis = vectors[vectors.length - 1];
  const between = (1 - 1.2 / count) * values[values.length - 1];
  const covariance = component.covariance.map((row, i) => row.map((entry, j) => entry - between * (axis[i] * axis[j])));
  return gaussHermite(count).map(({ node, weight }) => ({
    ...component,
    weight: weight * component.weight,
    mean: plus(component.mean, axis, node * Math.sqrt(between)),
    covariance,
  }));
}

export const splitComponent = (side: Side, index: number, count: number): Edit =>
  changeMixture(side, (components) => components.toSpliced(index, 1, ...piecesOf(components[index], count)));
