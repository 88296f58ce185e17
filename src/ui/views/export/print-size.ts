import { MAX_CANVAS_SIDE } from "../../../render/style.ts";
import type { Size } from "../../foundation/geometry/camera.ts";

export type Unit = "mm" | "in" | "px";

export interface PrintSize {
  readonly width: number;
  readonly height: number;
  readonly unit: Unit;
  /** Dots per inch. It is ignored if the unit is pixels. */
  readonly resolution: number;
}

export const DEFAULT_RESOLUTION = 300;
/** The largest number of times that one figure may show. */
export const MOST_TIMES = 16;
/** The limits on a figure's width and height, in pixels. A phone's browser cannot create a larger canvas. */
export const FIGURE_PIXELS = { least: 200, most: MAX_CANVAS_SIDE };
const CSS_PER_INCH = 96;
/** A figure sized in pixels is laid out at most this wide and then scaled up, so that a large figure has large text. */
const WIDEST_LAYOUT = 800;

export const dotsPerUnit = ({ unit, resolution }: Pick<PrintSize, "unit" | "resolution">): number =>
  ({ mm: resolution / 25.4, in: resolution, px: 1 })[unit];

/**
 * The figure's size in CSS pixels, a scale at which its text prints at about 8 points. `pixelRatio` is the number of
 * PNG pixels per CSS pixel.
 */
export function sheetSizeOf(settings: PrintSize): Size {
  const [width, height] = [settings.width, settings.height].map((length) => Math.round(length * dotsPerUnit(settings)));
  const pixelRatio = settings.unit === "px" ? Math.max(width / WIDEST_LAYOUT, 1) : settings.resolution / CSS_PER_INCH;
  return { width: width / pixelRatio, height: height / pixelRatio, pixelRatio };
}

export const dotsOf = ({ width, height, pixelRatio }: Size): number[] =>
  [width, height].map((length) => Math.round(length * pixelRatio));
