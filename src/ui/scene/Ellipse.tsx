import type { ComponentProps, ReactNode } from "react";
import { principalAxes, type PrincipalAxes } from "../../math/linalg/principal-axes.ts";
import type { Rows } from "../../math/linalg/vector.ts";
import type { Pixel, Plane } from "../geometry/plane.ts";
import { degrees } from "../text/format.ts";
import { translate } from "./Handle.tsx";

/** How an eigenvalue is shown as a radius in pixels, and back. */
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

/** The radius at zero stiffness. A cube root keeps stiffnesses from 0.1 to 1,000 apart on the screen. */
const SLACK_RADIUS = 42;

export function stiffnessSizing(horizon: number): Sizing {
  return {
    radiusOf: (beta) => SLACK_RADIUS / Math.cbrt(1 + Math.max(beta, 0) * horizon ** 2),
    valueOf: (radius) => Math.max((SLACK_RADIUS / Math.max(radius, 2)) ** 3 - 1, 0) / horizon ** 2,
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
  /** 2 × 2, in the plane. */
  readonly matrix: Rows;
  readonly sizing: Sizing;
}

export function Ellipse({ centre, matrix, sizing, ...rest }: EllipseProps): ReactNode {
  return <ellipse {...ellipseAttributes(centre, principalAxes(matrix), sizing)} {...rest} />;
}
