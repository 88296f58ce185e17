import { clamp } from "../math/linalg/vector.ts";
import { isTimePlot, showsParticles, type Frame, type Lattice, type Rgb, type Viewport } from "./frame.ts";

/** The numbers that determine how a frame looks, shared by both back ends. Lengths are in the canvas's own pixels. */

export interface DensityStyle {
  readonly background: Rgb;
  /** The side of a grid cell. */
  readonly cellPixels: number;
  /** The route's greatest opacity. `routeOpacity` gives the fraction of it that applies at each density. */
  readonly route: number;
  /** The density's opacity at its peak. It falls with the density's square root, which keeps the tails visible. */
  readonly fill: number;
  /** The opacity of the map of responsibilities. */
  readonly map: number;
  /** The contours' opacity. */
  readonly line: number;
  readonly lineWidth: number;
  /**
   * The opacity of the halo: a wider line in the background colour under each contour, which keeps the contour visible
   * over the particles.
   */
  readonly halo: number;
  readonly haloWidth: number;
  /**
   * The first contour lies where the log-density is this far below its peak. Each further contour lies `contourGap`
   * lower.
   */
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
  /** 1 to draw each point at its particle's look-up, or 0 to draw it at the particle's position. */
  readonly atLookUp: number;
  /** How many particles are painted, from the first on. */
  readonly count: number;
}

export const CONTOURS_IN_WORDS = "1/2, 1/8 and 1/32 of the peak";
/** A particle counts as bound for an ending once its largest responsibility has reached this value. */
export const TALLY_CERTAINTY = 0.9;
/** The side of a tile, in grid points. One workgroup of `grid.wgsl` or `route.wgsl` computes one tile. */
export const TILE = 8;
export const ARROW_SPACING = 36;
/** WebGPU's default limit on a side of a texture is 8,192. */
export const MAX_CANVAS_SIDE = 8000;

export function canvasSize({ width, height, pixelRatio }: Viewport): [number, number] {
  return [Math.max(1, Math.round(width * pixelRatio)), Math.max(1, Math.round(height * pixelRatio))];
}

/** Properties of the cloud that affect a frame's style, and that are not part of `Frame`. */
export interface CloudLook {
  /** The side of a grid cell, in CSS pixels. */
  readonly cell: number;
  /** Whether the map of responsibilities is drawn. */
  readonly mapped: boolean;
  /** About how many CSS pixels the cloud would cover if it were everywhere as dense as at its peak. */
  readonly cloudArea: number;
}

export function densityStyleOf(frame: Frame, { cell, mapped, cloudArea }: CloudLook): DensityStyle {
  const { viewport, layers, palette } = frame;
  // On a small cloud the contours would hide the particles.
  const room = showsParticles(frame) ? clamp((Math.sqrt(cloudArea) - 15) / 35, 0, 1) : 1;
  const overTime = isTimePlot(viewport.axes);
  return {
    background: palette.background,
    cellPixels: cell * viewport.pixelRatio,
    route: layers.route && !overTime ? 0.25 : 0,
    // In a plot against time, the density is the route.
    fill: layers.density || (layers.route && overTime) ? (showsParticles(frame) && !overTime ? 0.14 : 0.26) : 0,
    map: mapped ? 0.22 : 0,
    line: layers.density ? 0.25 + 0.45 * room : 0,
    lineWidth: viewport.pixelRatio * palette.emphasis,
    halo: layers.density && showsParticles(frame) && !overTime ? 0.7 * room : 0,
    haloWidth: 3 * viewport.pixelRatio * palette.emphasis,
    firstContour: Math.log(2),
    contourGap: Math.log(4),
    contours: 3,
  };
}

/**
 * A cap on the route's density, which is infinite at a point source. The cap keeps the density within the range of a
 * half-precision texture.
 */
export const MAX_ROUTE_DENSITY = 100;

/** The route's opacity from 0 to 1, given its density relative to its typical level. `grid.wgsl` has the same curve. */
export const routeOpacity = (density: number): number => 1 - Math.exp(-1.3 * density);

/**
 * A limit on the summed opacity of the particles that cover a pixel at the cloud's peak. With more, the colour would
 * saturate, and the peak would look like its surroundings.
 */
const MOST_INK = 1.7;
/**
 * The lowest opacity of a particle, because a fainter particle would be lost in rounding to 8 bits. If the cloud is too
 * dense even at this opacity, only some of its particles are painted.
 */
const LEAST_OPACITY = 0.05;

export function pointStylesOf({ viewport, layers, particles, palette }: Frame, cloudArea: number): PointStyle[] {
  // The more crowded the particles are, the finer and fainter each is, so that the cloud never becomes a solid blot.
  const picture = viewport.width * viewport.height;
  const area = Math.max(cloudArea, picture / 300);
  const crowding = particles / Math.min(area, picture / 4);
  const size = clamp(crowding ** -0.13, 0.6, 2.6);
  // This uses the cloud's whole area, even beyond the picture, because a cloud that large has few particles on each
  // pixel.
  const layersAtPeak = (particles * Math.PI * size ** 2) / area;
  const strength = clamp(Math.min(0.34 * crowding ** -0.22, MOST_INK / layersAtPeak), LEAST_OPACITY, 0.9);
  const count = Math.min(particles, Math.round((particles * MOST_INK) / (strength * layersAtPeak)));
  const radius = size * viewport.pixelRatio * palette.emphasis;
  // Trails have the colours of the particles, and would be lost among them.
  const opacity = strength * (layers.trails && !isTimePlot(viewport.axes) ? 0.55 : 1);
  const shared = {
    count,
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

/**
 * The grid on which the density is evaluated. It extends past the right and bottom edges, so that every pixel lies
 * between four grid points.
 */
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
