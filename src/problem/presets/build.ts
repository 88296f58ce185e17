import {
  linspace,
  range,
  scaled,
  scaledIdentityRows,
  unitVector,
  zeros,
  type Rows,
  type Vector,
} from "../../math/linalg/vector.ts";
import { midpointsOf, type Component, type Interval, type Protocol } from "../../math/model.ts";
import { decodeProblem } from "../decode.ts";
import { FORMAT, type Problem, type ProblemFields } from "../problem.ts";
import { NEWEST_VERSION } from "../versions.ts";

export const problemOf = (fields: ProblemFields): Problem =>
  decodeProblem({ format: FORMAT, version: NEWEST_VERSION, ...fields });

/**
 * A protocol of `count` equal intervals on [0, 1]. `at` gives an interval's settings from the time of its midpoint. The
 * defaults are zero stiffness, zero drift and a noise of 1.
 */
export function evenProtocol(count: number, at: (time: number) => Partial<Interval> & Pick<Interval, "nu">): Protocol {
  const breaks = linspace(0, 1, count + 1);
  const intervals = midpointsOf(breaks).map((time): Interval => {
    const given = at(time);
    const zero = scaledIdentityRows(given.nu.length, 0);
    return { beta: zero, sigma: zero, kappa: 1, ...given };
  });
  return { breaks, intervals };
}

export function equalComponents(means: Rows, covariance: Rows): Component[] {
  return means.map((mean) => ({ weight: 1 / means.length, mean, covariance }));
}

/** The 2 × 2 identity matrix times `value`, such as the covariance of a round Gaussian. */
export const round = (value: number): number[][] => scaledIdentityRows(2, value);

/** Rounds to six decimals, so that a preset's file is short and is the same on every machine. */
export const tidy = (value: number): number => Number(value.toFixed(6)) + 0;

export const onCircle = (radius: number, turns: number): number[] =>
  [Math.cos, Math.sin].map((wave) => tidy(radius * wave(2 * Math.PI * turns)));

/**
 * A new problem for the user to edit. It goes from the origin to one ending, past four guide points that are stiff
 * enough to have a visible effect.
 */
export function blankProblem(dimension: number): Problem {
  const along = (time: number): number[] => scaled(unitVector(dimension, 0), 3 * time);
  return problemOf({
    protocol: evenProtocol(4, (time) => ({ nu: along(time), beta: scaledIdentityRows(dimension, 30) })),
    source: { kind: "point", position: zeros(dimension) },
    target: { components: equalComponents([along(1)], scaledIdentityRows(dimension, 0.1)) },
  });
}

export const column = (x: number, heights: Vector): Rows => heights.map((y) => [x, y]);

/**
 * `count` points evenly spaced on a circle around the origin. `first` is the angle of the first point, in full turns.
 */
export const ring = (count: number, radius: number, first = 0): Rows =>
  range(count).map((k) => onCircle(radius, first + k / count));
