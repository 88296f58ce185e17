import { quantile, select } from "d3";
import { principalAxes } from "../../../math/linalg/principal-axes.ts";
import { range, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { ARROW_FIELDS, ARROW_STRIDE, type Arrows, type Viewport } from "../../../render/frame.ts";
import type { Picture } from "../../../render/renderer.ts";
import { ARROW_SPACING } from "../../../render/style.ts";
import { arrowPath, Plane } from "../../foundation/geometry/plane.ts";
import { fieldText } from "../../foundation/text/format.ts";
import { cssColour } from "../../foundation/theme/palette.ts";
import { covarianceSizing, ellipseAttributes } from "./Ellipse.tsx";
import { leftBehind, routeBand, routeLines, type RouteLine } from "./route-lines.ts";

interface Shape {
  readonly tag: "path" | "ellipse" | "text";
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
}

/**
 * During a drag, the previous route (the ghost) is drawn with bands only if it has at most this many paths. Otherwise
 * only its lines are drawn.
 */
const GHOST_BANDS = 8;
/** The width of a plan band that carries all the particles, as a fraction of the picture's height. */
const FULL_BAND = 1 / 9;
/** A route with more mean paths than this is drawn with thinner lines, so that they do not hide the cloud. */
const MANY_LINES = 20;

const REACHED_OPACITY = 0.3;

/** A cache of each route's SVG lines. Most frames have the same route and viewport as the previous frame. */
const routes = new WeakMap<Picture["meanPaths"], { viewport: Viewport; rough?: boolean; lines: RouteLine[] }>();

function linesOf(paths: Picture["meanPaths"], plane: Plane, rough?: boolean): RouteLine[] {
  const known = routes.get(paths);
  const lines =
    known?.viewport === plane.viewport && known.rough === rough ? known.lines : routeLines(paths, plane, rough);
  routes.set(paths, { viewport: plane.viewport, rough, lines });
  return lines;
}

/**
 * Annotations change every frame, so they are drawn straight into the SVG and not through React. `ghost` is the route
 * from before a drag.
 */
export function drawAnnotations(group: SVGGElement, picture: Picture, ghost: Picture["meanPaths"] = []): void {
  const { frame, annotations, arrows, meanPaths } = picture;
  const plane = new Plane(frame.viewport);
  const colours = frame.palette.components.map(cssColour);
  const path = (name: string, d: string, color = "", opacity: number | "" = ""): Shape => ({
    tag: "path",
    attributes: { class: name, d, color, opacity },
  });
  const ellipse = (name: string, mean: Vector, covariance: Rows, color = "", opacity: number | "" = ""): Shape => ({
    tag: "ellipse",
    attributes: {
      class: name,
      color,
      opacity,
      ...ellipseAttributes(plane.toPixel(mean), principalAxes(covariance), covarianceSizing(plane)),
    },
  });
  const {
    trails = [],
    ellipses = [],
    reachedEnds = [],
    noisedStart,
    tilted = [],
    meanPath,
    uncontrolled,
  } = annotations;
  const fields = ARROW_FIELDS.filter((name) => frame.layers[name]);
  // Mean paths are also drawn thinner while trails are shown, so that the two are not confused. Mean paths may cross
  // each other, whereas the trails of an ODE cannot.
  const isFine = meanPaths.length > MANY_LINES || frame.layers.trails;
  const shapes = [
    ...reachedEnds.map(({ mean, covariance, share, ending }) =>
      // One component may be drawn as several ellipses. Where they all overlap, their opacities combine to
      // `REACHED_OPACITY`.
      ellipse(
        "reached",
        mean,
        covariance,
        ending === undefined ? "" : colours[ending],
        1 - (1 - REACHED_OPACITY) ** share,
      ),
    ),
    ...(ghost.length > 0
      ? [
          path(
            "ghost-band",
            (ghost.length <= GHOST_BANDS ? ghost : [])
              .map((before) => routeBand(leftBehind(before, meanPaths), plane, 1.5))
              .join(""),
          ),
          path(
            "ghost-line",
            linesOf(ghost, plane, true)
              .map(({ d }) => d)
              .join(""),
          ),
        ]
      : []),
    ...(frame.layers.plan ? planBands(meanPaths, plane, colours) : []),
    ...(frame.layers.plan ? [] : linesOf(meanPaths, plane, frame.rough)).map(({ ending, d, strength }) =>
      path(
        isFine ? "route-line fine" : "route-line",
        d,
        cssColour(ending === undefined ? frame.palette.neutral : frame.palette.components[ending]),
        strength < 1 ? strength : "",
      ),
    ),
    ...(arrows ? fields.flatMap((name, row) => arrowField(name, row, arrows, plane)) : []),
    ...(uncontrolled
      ? [
          path("free-dots", plane.dots(uncontrolled.points)),
          ellipse("free-ellipse", uncontrolled.mean, uncontrolled.covariance),
        ]
      : []),
    ...trails.map(({ points, colour }) => path("trail", plane.path(points), cssColour(colour))),
    ...trails.map(({ points, colour }) => path("trail-head", plane.dots(points.slice(-1)), cssColour(colour))),
    ...(noisedStart ? [ellipse("noised-start", noisedStart.mean, noisedStart.covariance)] : []),
    ...tilted.map((line) => path("tilted", plane.path(line))),
    ...(meanPath ? [path("mean-path", plane.path(meanPath))] : []),
    ...ellipses.map(({ mean, covariance, ending }) => ellipse("marginal", mean, covariance, colours[ending])),
  ];

  select(group)
    .selectChildren<SVGElement, Shape>()
    .data(shapes, ({ tag, attributes }, i) => `${tag} ${attributes.class} ${i}`)
    .join((enter) => enter.append(({ tag }) => group.ownerDocument.createElementNS("http://www.w3.org/2000/svg", tag)))
    .each(function ({ attributes, text }) {
      if (text) this.textContent = text;
      for (const [name, value] of Object.entries(attributes)) {
        // Writing the same value again would make the browser paint it again.
        if ((this.getAttribute(name) ?? "") !== String(value)) select(this).attr(name, value === "" ? null : value);
      }
    });
}

/**
 * For each pair of a start and an ending, a band along the mean path. Its width shows the pair's share of the
 * particles.
 */
function planBands(paths: Picture["meanPaths"], plane: Plane, colours: readonly string[]): Shape[] {
  const perWeight = FULL_BAND * plane.viewport.height;
  return paths.map(({ points, weight, ending }) => ({
    tag: "path",
    attributes: {
      class: "plan-band",
      d: plane.curve(points),
      color: colours[ending],
      style: `--band: ${(perWeight * weight).toFixed(2)}px`,
    },
  }));
}

/**
 * Draws a vector field as arrows. An arrow's length is proportional to the field's magnitude, capped at the 80th
 * percentile of the magnitudes. A caption states the magnitude of the longest arrows.
 */
function arrowField(
  name: (typeof ARROW_FIELDS)[number],
  row: number,
  { lattice, values }: Arrows,
  plane: Plane,
): Shape[] {
  const { corner, spacing, size } = lattice;
  const { centre, height } = plane.viewport;
  const first = 2 * ARROW_FIELDS.indexOf(name);
  const vectors = range(size[0] * size[1]).map((i) => [
    values[ARROW_STRIDE * i + first],
    values[ARROW_STRIDE * i + first + 1],
  ]);
  const full = quantile(vectors, 0.8, (vector) => Math.hypot(...vector));
  if (!full || !Number.isFinite(full)) return [];

  const arrows = vectors.map(([dx, dy], i) => {
    const { x, y } = plane.toPixel([
      centre[0] + corner[0] + spacing[0] * (i % size[0]),
      centre[1] + corner[1] + spacing[1] * Math.floor(i / size[0]),
    ]);
    const half = (0.4 * ARROW_SPACING) / Math.max(full, Math.hypot(dx, dy));
    return arrowPath({ x: x - half * dx, y: y + half * dy }, { x: x + half * dx, y: y - half * dy }, 5);
  });
  const key = { class: `arrow-key ${name}`, x: 44, y: height - 46 - 16 * row };
  return [
    { tag: "path", attributes: { class: `arrows ${name}`, d: arrows.join("") } },
    { tag: "text", attributes: key, text: `Longest ${name} arrow: ${fieldText(full, 2)} or more` },
  ];
}
