import type { ComponentProps, ReactNode } from "react";
import { principalAxes, type PrincipalAxes } from "../../../math/linalg/principal-axes.ts";
import type { Rows } from "../../../math/linalg/vector.ts";
import type { Pixel, Plane } from "../../foundation/geometry/plane.ts";
import { degrees } from "../../foundation/text/format.ts";
import { translate } from "./Handle.tsx";

/** Converts an eigenvalue of a matrix to an ellipse's radius in pixels, and back. */
export interface Sizing {
  radiusOf(value: number): number;
  valueOf(radius: number): number;
}

export function covarianceSizing({ viewport }: Plane, deviations = 2): Sizing {
  const pixels = deviations * viewport.scale[1];
  return {
    radiusOf: (variance) => pixels * Math.sqrt(Math.max(variance, 0)),
    valueOf: (radius) => (Math.max(radius, 2) / pixels) ** 2,
  };
}

/** How far a component's ring reaches above its centre, in pixels. */
export const ringHeight = (plane: Plane, covariance: Rows): number =>
  covarianceSizing(plane).radiusOf(plane.restrict(covariance)[1][1]);

/**
 * Sizes the ellipse that shows how wide the cloud can be at a stiffness β. Its radius is the standard deviation at time
 * T / 2 of a bridge between two fixed points, with constant β and noise κ.
 * With x = √(κ β) T / 2, the variance is (κ T / 4) tanh(x) / x.
 */
export function stiffnessSizing({ viewport }: Plane, kappa: number, horizon: number): Sizing {
  const free = viewport.scale[1] * Math.sqrt((kappa * horizon) / 4);
  const radiusAt = (x: number): number => free * Math.sqrt(x > 1e-6 ? Math.tanh(x) / x : 1);
  return {
    radiusOf: (beta) => radiusAt((Math.sqrt(kappa * Math.max(beta, 0)) * horizon) / 2),
    valueOf(wanted) {
      const radius = Math.max(wanted, Math.min(2, free / 10));
      let low = 0;
      let high = (free / radius) ** 2;
      for (let n = 0; n < 60; n++) {
        if (radiusAt((low + high) / 2) > radius) low = (low + high) / 2;
        else high = (low + high) / 2;
      }
      return ((2 * low) / horizon) ** 2 / kappa;
    },
  };
}

export function ellipseAttributes(
  centre: Pixel,
  { angle, along, across }: PrincipalAxes,
  { radiusOf }: Sizing,
): { transform: string; rx: number; ry: number } {
  return {
    transform: `${translate(centre)} rotate(${-degrees(angle)})`,
    // An ellipse of no width would not be drawn at all.
    rx: Math.max(radiusOf(along), 0.5),
    ry: Math.max(radiusOf(across), 0.5),
  };
}

interface EllipseProps extends ComponentProps<"ellipse"> {
  readonly centre: Pixel;
  /** A 2 × 2 matrix, in the coordinates of the plane that is shown. */
  readonly matrix: Rows;
  readonly sizing: Sizing;
}

export function Ellipse({ centre, matrix, sizing, ...rest }: EllipseProps): ReactNode {
  return <ellipse {...ellipseAttributes(centre, principalAxes(matrix), sizing)} {...rest} />;
}
