import { MAX_CANVAS_SIDE } from "../../../render/style.ts";
import type { Size } from "../../foundation/geometry/camera.ts";

export type Unit = "mm" | "in" | "px";

export interface PrintSize {
  readonly width: number;
  readonly height: number;
  readonly unit: Unit;
  /** Dots per inch. A size in pixels has none. */
  readonly resolution: number;
}

export const DEFAULT_RESOLUTION = 300;
/** Of one figure. */
export const MOST_TIMES = 16;
/** In dots per side. The canvas of a phone holds no more. */
export const FIGURE_PIXELS = { least: 200, most: MAX_CANVAS_SIDE };
const CSS_PER_INCH = 96;
/** A figure that is given in pixels is laid out at most this wide, so that its type grows with it. */
const WIDEST_LAYOUT = 800;

export const dotsPerUnit = ({ unit, resolution }: Pick<PrintSize, "unit" | "resolution">): number =>
  ({ mm: resolution / 25.4, in: resolution, px: 1 })[unit];

/** The figure's size in CSS pixels, in which its type is about 8 points, and the PNG's dots per CSS pixel. */
export function sheetSizeOf(settings: PrintSize): Size {
  const [width, height] = [settings.width, settings.height].map((length) => Math.round(length * dotsPerUnit(settings)));
  const pixelRatio = settings.unit === "px" ? Math.max(width / WIDEST_LAYOUT, 1) : settings.resolution / CSS_PER_INCH;
  return { width: width / pixelRatio, height: height / pixelRatio, pixelRatio };
}

export const dotsOf = ({ width, height, pixelRatio }: Size): number[] =>
  [width, height].map((length) => Math.round(length * pixelRatio));
