import type { Pixel } from "../controls/use-drag.ts";

/** An SVG path with an open head, which shrinks on a short arrow. */
export function arrowPath(from: Pixel, to: Pixel, head: number): string {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  if (!(length > 0.5)) return "";
  const back = Math.min(head / length, 0.5);
  const point = (x: number, y: number): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const barb = (side: number): string => point(to.x - back * (dx + side * dy), to.y - back * (dy - side * dx));
  return `M${point(from.x, from.y)}L${point(to.x, to.y)}M${barb(0.55)}L${point(to.x, to.y)}L${barb(-0.55)}`;
}
