import type { ReactNode } from "react";
import { clamp, sum } from "../../../math/linalg/vector.ts";
import { componentsOn, endOfLeg, timeOn } from "../../../problem/edits/components.ts";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import type { Slot } from "../../foundation/state/run.ts";
import { useTallies } from "../../foundation/state/stage-status.ts";
import { componentName } from "../../foundation/text/component-names.ts";
import { percent } from "../../foundation/text/format.ts";
import { ringHeight } from "../scene/Ellipse.tsx";
import { translate } from "../scene/Handle.tsx";
import { hasTallies } from "../scene/legend-items.tsx";
import { isLow, useScene } from "../scene/scene.ts";

const BAR = { width: 46, height: 4 };
/** In pixels: what a tally keeps clear of. */
const EDGES = { legend: 58, axis: 24, buttons: { width: 50, height: 130, narrowHeight: 75 } };
/** With more endings than this, each has only its bar. */
const MOST_WITH_TEXT = 8;

/** Beside each ending of the present leg, the share of the particles that are bound for it. The bar is full when that equals its weight. */
export function Tallies({ slot }: { readonly slot: Slot }): ReactNode {
  const scene = useScene();
  const { problem, plane, colours } = scene;
  const tally = useTallies((tallies) => tallies[slot]);
  if (!hasTallies(scene) || tally?.shares.length !== colours.length) return null;
  const [{ shares }, end] = [tally, endOfLeg(problem, tally.leg)];
  const components = componentsOn(problem, end);
  const { width, height } = plane.viewport;
  if (components.length < 2 || isLow(plane.viewport)) return null;

  const wide = width > 480;
  const worded = components.length <= (wide ? MOST_WITH_TEXT : MOST_WITH_TEXT / 2);
  const roomy = components.length <= 4 && wide;
  const textWidth = roomy ? 154 : worded ? 72 : BAR.width;
  const places = components.map(({ mean }) => plane.place(mean, timeOn(problem, end)));
  const middle = sum(places.map(({ y }) => y)) / places.length;
  const taken: Pixel[] = [];
  return components.map(({ weight, covariance }, k) => {
    if (places[k].x < 0 || places[k].x > width || places[k].y < 0 || places[k].y > height) return null;
    // On the side that faces away from the other endings, and clear of any tally that is there already.
    const side = places[k].y <= middle ? -1 : 1;
    const reach = clamp(ringHeight(plane, covariance), 12, height / 3);
    const row = worded ? 23 : 7;
    const [top, bottom] = [Math.min(EDGES.legend, height / 8), height - EDGES.axis];
    let y = clamp(places[k].y + side * (reach + 7) + (side > 0 && worded ? 11 : 0), top, bottom);
    const buttonsTop = height - (wide ? EDGES.buttons.height : EDGES.buttons.narrowHeight);
    const right = width - (y > buttonsTop ? EDGES.buttons.width : 0);
    const x = clamp(places[k].x, textWidth / 2, right - textWidth / 2);
    const inward = y + side * row < top || y + side * row > bottom ? -side : side;
    while (taken.some((other) => Math.abs(other.x - x) < textWidth && Math.abs(other.y - y) < row - 1))
      y += inward * row;
    taken.push({ x, y });
    const [bound, due] = [percent(shares[k], 0), percent(weight, weight < 0.2 ? 1 : 0)];
    return (
      <g
        key={k}
        className="tally"
        transform={translate({ x, y })}
        role="img"
        aria-label={`${percent(shares[k])} of the particles are bound for ${componentName(end, k).toLowerCase()}, whose weight is ${percent(weight)}`}
      >
        <rect x={-BAR.width / 2} {...BAR} rx={2} fill={colours[k]} opacity={0.22} />
        <rect
          x={-BAR.width / 2}
          width={BAR.width * Math.min(shares[k] / weight || 0, 1.2)}
          height={BAR.height}
          rx={2}
          fill={colours[k]}
        />
        {worded && (
          <text className="caption" y={-4}>
            {roomy ? `${bound} decided, weight ${due}` : `${bound} / ${due}`}
          </text>
        )}
      </g>
    );
  });
}
