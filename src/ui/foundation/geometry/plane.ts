import { Matrix } from "../../../math/linalg/matrix.ts";
import { clamp, minus, plus, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { intoPlane, type Viewport } from "../../../render/frame.ts";

/** A place on the screen, in CSS pixels from the top left of a drawing. Places in the plane are `Vector`s. */
export interface Pixel {
  readonly x: number;
  readonly y: number;
}

const pixelText = ({ x, y }: Pixel): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

const FARTHEST_PIXEL = 1e20;

/**
 * A cache for `restrictTo`. Matrices are immutable, and a large problem has hundreds of them, which would otherwise be
 * projected again after every edit.
 */
const restricted = new WeakMap<Rows, { axes: Rows; part: Rows }>();

/** Projects a symmetric matrix onto the plane of `axes`, which gives a 2 × 2 matrix. */
export function restrictTo(axes: Rows, rows: Rows): Rows {
  const known = restricted.get(rows);
  if (known?.axes === axes) return known.part;
  const [x, y] = axes;
  let xx = 0;
  let xy = 0;
  let yy = 0;
  rows.forEach((row, i) => {
    let alongX = 0;
    let alongY = 0;
    for (let j = 0; j < row.length; j++) {
      alongX += row[j] * x[j];
      alongY += row[j] * y[j];
    }
    xx += x[i] * alongX;
    xy += x[i] * alongY;
    yy += y[i] * alongY;
  });
  const part = [
    [xx, xy],
    [xy, yy],
  ];
  restricted.set(rows, { axes, part });
  return part;
}

/** Converts between the problem's space, the plane that is shown, and the screen. */
export class Plane {
  private readonly axes: Matrix;

  constructor(readonly viewport: Viewport) {
    this.axes = Matrix.fromRows(viewport.axes);
  }

  toPixel([x, y]: Vector): Pixel {
    const { centre, scale, width, height } = this.viewport;
    return { x: width / 2 + (x - centre[0]) * scale[0], y: height / 2 - (y - centre[1]) * scale[1] };
  }

  fromPixel({ x, y }: Pixel): number[] {
    const { centre, scale, width, height } = this.viewport;
    return [centre[0] + (x - width / 2) / scale[0], centre[1] - (y - height / 2) / scale[1]];
  }

  /** Projects a point of the problem's space into the plane. `time` is used only if the horizontal axis is time. */
  project(point: Vector, time = 0): number[] {
    return intoPlane(this.viewport.axes, point, time);
  }

  /** The pixel at which a point of the problem's space is drawn. */
  place(point: Vector, time = 0): Pixel {
    return this.toPixel(this.project(point, time));
  }

  /**
   * Moves `point` parallel to the plane until it is drawn at `pixel`. The changed coordinates are rounded to a short
   * decimal, by less than a pixel.
   */
  moveTo(point: Vector, pixel: Pixel): number[] {
    const shift = this.axes.T.apply(minus(this.fromPixel(pixel), this.axes.apply(point)));
    const digits = clamp(Math.ceil(Math.log10(this.viewport.scale[1] * 4)), 0, 100);
    return plus(point, shift).map((value, i) => (shift[i] === 0 ? value : Number(value.toFixed(digits)) + 0));
  }

  /** Projects a covariance or stiffness matrix onto the plane. */
  restrict(rows: Rows): Rows {
    return restrictTo(this.viewport.axes, rows);
  }

  /** An SVG path through points of the plane. Points that are NaN or too far away for SVG are skipped. */
  path(points: Rows): string {
    return this.pixelTexts(points)
      .map((pixel, i) => (i === 0 ? "M" : "L") + pixel)
      .join("");
  }

  /** A smooth SVG path through the points. It does not use d3's curves, which would enlarge the initial download. */
  curve(points: Rows): string {
    const pixels = this.drawable(points);
    /**
     * The Bézier control point after point `n` (`side` 1) or before it (`side` −1). Its offset is parallel to the chord
     * between the point's neighbours, and about a third of the distance to the neighbour on that side.
     */
    const control = (n: number, side: number): string => {
      const at = pixels[n];
      const next = pixels[n + side];
      const previous = pixels[n - side] ?? pixels[n];
      const [near, far] = [next, previous].map(({ x, y }) => Math.hypot(x - at.x, y - at.y));
      const share = near / (3 * (near + far)) || 0;
      return pixelText({ x: at.x + share * (next.x - previous.x), y: at.y + share * (next.y - previous.y) });
    };
    return pixels
      .map((pixel, n) => (n === 0 ? "M" : `C${control(n - 1, 1)} ${control(n, -1)} `) + pixelText(pixel))
      .join("");
  }

  /** A closed SVG path of straight lines. */
  outline(points: Rows): string {
    const path = this.path(points);
    return path && `${path}z`;
  }

  /** An SVG path that a round line cap turns into one dot per point. */
  dots(points: Rows): string {
    return this.pixelTexts(points)
      .map((pixel) => `M${pixel}h0`)
      .join("");
  }

  private drawable(points: Rows): Pixel[] {
    return points.map((point) => this.toPixel(point)).filter(({ x, y }) => Math.abs(x) + Math.abs(y) < FARTHEST_PIXEL);
  }

  private pixelTexts(points: Rows): string[] {
    return this.drawable(points).map(pixelText);
  }
}

/** The SVG path of an arrow with an open head. A short arrow gets a smaller head. */
export function arrowPath(from: Pixel, to: Pixel, head: number): string {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const length = Math.hypot(dx, dy);
  if (!(length > 0.5)) return "";
  const back = Math.min(head / length, 0.5);
  const point = (x: number, y: number): string => pixelText({ x, y });
  const barb = (side: number): string => point(to.x - back * (dx + side * dy), to.y - back * (dy - side * dx));
  return `M${point(from.x, from.y)}L${point(to.x, to.y)}M${barb(0.55)}L${point(to.x, to.y)}L${barb(-0.55)}`;
}
