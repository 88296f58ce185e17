import { intoPlane, type View } from "../../gpu/frame.ts";
import { Matrix } from "../../math/linalg/matrix.ts";
import { clamp, minus, plus } from "../../math/linalg/vector.ts";
import type { Rows, Vector } from "../../math/model.ts";
import type { Pixel } from "../controls/use-drag.ts";

const FARTHEST_PIXEL = 1e20;

/** Converts between the problem's space, the plane that is shown, and the screen. */
export class Plane {
  readonly view: View;
  private readonly axes: Matrix;

  constructor(view: View) {
    this.view = view;
    this.axes = Matrix.fromRows(view.axes);
  }

  toPixel([x, y]: Vector): Pixel {
    const { centre, scale, width, height } = this.view;
    return { x: width / 2 + (x - centre[0]) * scale[0], y: height / 2 - (y - centre[1]) * scale[1] };
  }

  fromPixel({ x, y }: Pixel): number[] {
    const { centre, scale, width, height } = this.view;
    return [centre[0] + (x - width / 2) / scale[0], centre[1] - (y - height / 2) / scale[1]];
  }

  /** From the problem's space into the plane. The time matters only in a time plot. */
  project(point: Vector, time = 0): number[] {
    return intoPlane(this.view.axes, point, time);
  }

  /** Where a point of the problem's space appears. */
  place(point: Vector, time = 0): Pixel {
    return this.toPixel(this.project(point, time));
  }

  /** The point moved within the plane until it appears at `pixel`, rounded to a tidy number no coarser than a pixel. */
  moveTo(point: Vector, pixel: Pixel): number[] {
    const shift = this.axes.T.apply(minus(this.fromPixel(pixel), this.axes.apply(point)));
    const digits = clamp(Math.ceil(Math.log10(this.view.scale[1] * 4)), 0, 100);
    return plus(point, shift).map((value, i) => (shift[i] === 0 ? value : Number(value.toFixed(digits)) + 0));
  }

  /** The part of a covariance or a stiffness that lies in the plane. */
  restrict(rows: Rows): Rows {
    return this.axes.sandwich(Matrix.fromRows(rows)).toRows();
  }

  /** An SVG path through points of the plane. It leaves out those that have run off beyond what SVG can hold. */
  path(points: Rows): string {
    return this.pixelTexts(points)
      .map((pixel, i) => (i === 0 ? "M" : "L") + pixel)
      .join("");
  }

  /** An SVG path that a round line cap turns into one dot per point. */
  dots(points: Rows): string {
    return this.pixelTexts(points)
      .map((pixel) => `M${pixel}h0`)
      .join("");
  }

  private pixelTexts(points: Rows): string[] {
    return points
      .map((point) => this.toPixel(point))
      .filter(({ x, y }) => Math.abs(x) + Math.abs(y) < FARTHEST_PIXEL)
      .map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`);
  }
}
