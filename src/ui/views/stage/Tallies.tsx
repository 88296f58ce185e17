import type { ReactNode } from "react";
import { clamp } from "../../../math/linalg/vector.ts";
import { componentsOn, endOfLeg, timeOn } from "../../../problem/edits/components.ts";
import type { Slot } from "../../foundation/state/run.ts";
import { useLegendHeight, useTallies } from "../../foundation/state/stage-status.ts";
import { componentName } from "../../foundation/text/component-names.ts";
import { percent } from "../../foundation/text/format.ts";
import { covarianceSizing } from "../scene/Ellipse.tsx";
import { translate } from "../scene/Handle.tsx";
import { hasTallies } from "../scene/legend-items.tsx";
import { isLow, useScene } from "../scene/scene.ts";
import { placeTallies, type Area } from "./tally-places.ts";

const BAR = { width: 46, height: 4 };
/**
 * The edges of the stage that tallies must not cover, in pixels: the top margin, the axis labels and the zoom buttons.
 */
const EDGES = { top: 8, axis: 24, buttons: { width: 50, height: 130, narrowHeight: 75 } };
/** With more endings than this, a tally shows only its bar and no text. */
const MOST_WITH_TEXT = 8;

/**
 * Beside each ending of the current leg, shows the share of the particles that are headed for it. The bar is full when
 * that share equals the ending's weight.
 */
export function Tallies({ slot }: { readonly slot: Slot }): ReactNode {
  const scene = useScene();
  const { problem, plane, colours } = scene;
  const tally = useTallies((tallies) => tallies[slot]);
  const legendHeight = useLegendHeight();
  if (!hasTallies(scene) || tally?.shares.length !== colours.length) return null;
  const { shares } = tally;
  const end = endOfLeg(problem, tally.leg);
  const components = componentsOn(problem, end);
  const { width, height } = plane.viewport;
  if (components.length < 2 || isLow(plane.viewport)) return null;

  const wide = width > 480;
  const hasText = components.length <= (wide ? MOST_WITH_TEXT : MOST_WITH_TEXT / 2);
  const hasFullText = components.length <= 4 && wide;
  const textWidth = hasFullText ? 154 : hasText ? 72 : BAR.width;
  const rings = components.map(({ mean, covariance }): Area => {
    const [across, up] = plane
      .restrict(covariance)
      .map((row, i) => clamp(2 * covarianceSizing(plane).radiusOf(row[i]), 24, (2 * height) / 3));
    return { ...plane.place(mean, timeOn(problem, end)), width: across, height: up };
  });
  const top = EDGES.top + legendHeight;
  const room = { x: width / 2, y: (top + height - EDGES.axis) / 2, width, height: height - EDGES.axis - top };
  const buttons = {
    x: width,
    y: height,
    width: 2 * EDGES.buttons.width,
    height: 2 * (wide ? EDGES.buttons.height : EDGES.buttons.narrowHeight),
  };
  const zoom = Math.min(scene.palette.emphasis, 1.25);
  const places = placeTallies(rings, { width: zoom * textWidth, height: hasText ? zoom * 22 : 7 }, room, [buttons]);

  return components.map(({ weight }, k) => {
    const ring = rings[k];
    if (ring.x < 0 || ring.x > width || ring.y < 0 || ring.y > height) return null;
    const { x, isClear } = places[k];
    const y = places[k].y + places[k].height / 2 - BAR.height - 1;
    const headedHere = percent(shares[k], 0);
    const targetShare = percent(weight, weight < 0.2 ? 1 : 0);
    return (
      <g
        key={k}
        className="tally"
        transform={translate({ x, y })}
        role="img"
        aria-label={`${percent(shares[k])} of the particles are bound for ${componentName(end, k).toLowerCase()}, whose weight is ${percent(weight)}`}
      >
        {!isClear && (
          <path
            color={colours[k]}
            d={`M${clamp(ring.x - x, -BAR.width / 2, BAR.width / 2)} 2L${ring.x - x} ${ring.y - y}`}
          />
        )}
        <rect x={-BAR.width / 2} {...BAR} rx={2} fill={colours[k]} opacity={0.22} />
        <rect
          x={-BAR.width / 2}
          width={BAR.width * Math.min(shares[k] / weight || 0, 1.2)}
          height={BAR.height}
          rx={2}
          fill={colours[k]}
        />
        {hasText && (
          <text className="caption" y={-4}>
            {hasFullText ? `${headedHere} going here, target ${targetShare}` : `${headedHere} / ${targetShare}`}
          </text>
        )}
      </g>
    );
  });
}
