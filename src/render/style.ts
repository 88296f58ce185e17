import { clamp } from "../math/linalg/vector.ts";
import type { Frame, Lattice, Rgb, Viewport } from "./frame.ts";

/** How a frame looks, as numbers that both back ends paint by. Lengths are in the canvas's own pixels. */

export interface DensityStyle {
  readonly background: Rgb;
  /** The side of a grid cell. */
  readonly cellPixels: number;
  /** The density's opacity at its peak. It falls with the density's square root, which keeps the tails visible. */
  readonly fill: number;
  /** The opacity of the map of responsibilities. */
  readonly map: number;
  /** The contours' opacity. */
  readonly line: number;
  readonly lineWidth: number;
  /** Contours lie at this depth of the log-density below its peak, then at equal gaps. */
  readonly firstContour: number;
  readonly contourGap: number;
  readonly contours: number;
}

export interface PointStyle {
  readonly canvas: readonly number[];
  readonly pixelsPerUnit: readonly number[];
  readonly radius: number;
  /** The inner radius of a ring; negative for a disc. */
  readonly hole: number;
  readonly opacity: number;
  /** 1 to stand at each particle's look-up, 0 at the particle. */
  readonly atLookUp: number;
}

export const CONTOURS_IN_WORDS = "1/2, 1/8 and 1/32 of the peak";
export const ARROW_SPACING = 36;
/** WebGPU's default limit on a side of a texture is 8,192. */
export const MAX_CANVAS_SIDE = 8000;

export function canvasSize({ width, height, pixelRatio }: Viewport): [number, number] {
  return [Math.max(1, Math.round(width * pixelRatio)), Math.max(1, Math.round(height * pixelRatio))];
}

export function densityStyleOf({ viewport, layers, palette }: Frame, cell: number, mapped: boolean): DensityStyle {
  return {
    background: palette.background,
    cellPixels: cell * viewport.pixelRatio,
    fill: layers.density ? 0.26 : 0,
    map: mapped ? 0.22 : 0,
    line: layers.density ? 0.55 : 0,
    lineWidth: viewport.pixelRatio * palette.emphasis,
    firstContour: Math.log(2),
    contourGap: Math.log(4),
    contours: 3,
  };
}

export function pointStylesOf({ viewport, layers, particles, palette }: Frame): PointStyle[] {
  // The more particles there are, the finer and fainter each is, so the cloud keeps about the same weight.
  const crowding = (100 * particles) / (viewport.width * viewport.height);
  const radius = clamp(1.55 * crowding ** -0.2, 0.6, 2.6) * viewport.pixelRatio * palette.emphasis;
  const opacity = clamp(0.72 * crowding ** -0.3, 0.08, 0.9);
  const shared = {
    canvas: canvasSize(viewport),
    pixelsPerUnit: viewport.scale.map((scale) => scale * viewport.pixelRatio),
  };
  const disc = { ...shared, radius, hole: -1, opacity, atLookUp: 0 };
  const ring = {
    ...shared,
    radius: radius + 2 * viewport.pixelRatio,
    hole: radius + viewport.pixelRatio,
    opacity,
    atLookUp: 1,
  };
  return [...(layers.particles ? [disc] : []), ...(layers.lookUp ? [ring] : [])];
}

/** A lattice with `spacing` CSS pixels between points, the first of them `inset` from the top left corner. */
function latticeOver({ width, height, scale }: Viewport, spacing: number, inset: number, size: number[]): Lattice {
  return {
    corner: [(inset - width / 2) / scale[0], (height / 2 - inset) / scale[1]],
    spacing: [spacing / scale[0], -spacing / scale[1]],
    size,
  };
}

/** Reaches past the right and bottom edges, so that every pixel lies between four points. */
export function gridLattice(viewport: Viewport, cell: number): Lattice {
  return latticeOver(
    viewport,
    cell,
    0,
    canvasSize(viewport).map((pixels) => Math.floor(pixels / (cell * viewport.pixelRatio)) + 2),
  );
}

export function arrowLattice(viewport: Viewport): Lattice {
  const size = [viewport.width, viewport.height].map((length) => Math.max(1, Math.round(length / ARROW_SPACING)));
  return latticeOver(viewport, ARROW_SPACING, ARROW_SPACING / 2, size);
}
