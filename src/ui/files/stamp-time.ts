import { fixed } from "../controls/format.ts";
import { themeColour } from "../theme/palette.ts";

/** Writes the time in the top right corner of a picture of the stage. */
export function stampTime(
  context: CanvasText & CanvasTextDrawingStyles & CanvasFillStrokeStyles,
  time: number,
  { right, size }: { right: number; size: number },
): void {
  Object.assign(context, { font: `600 ${size}px Inter, sans-serif`, fillStyle: themeColour("--ink") });
  context.fillText(`t = ${fixed(time, 2)}`, right - 5.5 * size, 1.6 * size);
}
