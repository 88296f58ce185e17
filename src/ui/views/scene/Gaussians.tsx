import { memo, type CSSProperties, type ReactNode } from "react";
import { dot, largest, smallest } from "../../../math/linalg/vector.ts";
import { dimensionOf, type Component } from "../../../math/model.ts";
import { changeComponent, componentsOn, timeOn, type Side } from "../../../problem/edits/components.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { type Pixel, type Plane } from "../../foundation/geometry/plane.ts";
import { isAllowed, useStep } from "../../foundation/state/lesson.ts";
import { selectComponent, selectedSide, showTab, useView } from "../../foundation/state/view.ts";
import { componentMark, componentName } from "../../foundation/text/component-names.ts";
import { percent, pointText } from "../../foundation/text/format.ts";
import { covarianceSizing, Ellipse, ringHeight } from "./Ellipse.tsx";
import { PlainHandle, translate } from "./Handle.tsx";
import { OverlapLabels } from "./OverlapLabels.tsx";
import { isLow, useScene } from "./scene.ts";
import { VarianceHandles } from "./ShapeHandles.tsx";

/**
 * A mixture with more components than this usually forms one shape. It gets no letters or tallies, which would hide it.
 */
export const MAX_LETTERED = 16;
/**
 * In an exported figure, a component whose radius is below this many pixels has its letter beside it, because the letter
 * would hide it.
 */
const LETTERED_RADIUS = 16;
/** The distance in pixels from a small component's outline to the middle of its letter. */
const LETTER_GAP = 8;
/** The most characters of a class name that are shown below an ending's letter. */
const LONGEST_CLASS = 18;

/** Where each component's letter goes in a figure. A letter beside a small component avoids the other components. */
function letterPlaces(centres: readonly Pixel[], radii: readonly number[]): Pixel[] {
  const isClear = ({ x, y }: Pixel): boolean =>
    centres.every((centre, n) => Math.hypot(x - centre.x, y - centre.y) > radii[n] + LETTER_GAP - 1);
  return centres.map(({ x, y }, n) => {
    if (radii[n] >= LETTERED_RADIUS) return { x, y };
    const gap = radii[n] + LETTER_GAP;
    const beside = [
      { x, y: y - gap },
      { x, y: y + gap },
      { x: x + gap, y },
      { x: x - gap, y },
    ];
    return beside.find(isClear) ?? { x, y };
  });
}

/** The components of the target, of a waypoint, or of a source that is a mixture. */
export function Gaussians({ side }: { readonly side: Side }): ReactNode {
  const { problem, plane, colours, editable, small, figure } = useScene();
  // A source may have far more components than can be drawn one by one.
  const components = componentsOn(problem, side).slice(0, LIMITS.components);
  const selected = useView((view) => (editable && selectedSide(view) === side ? view.component : -1));
  const time = timeOn(problem, side);
  const colourOf = (index: number): string | undefined => (side === "source" ? undefined : colours[index]);
  const crowded = components.length > MAX_LETTERED;
  // In a lesson, a locked start that is one Gaussian, or one Gaussian split into pieces, gets no letters. They would
  // only hide the middle of the cloud.
  const step = useStep();
  const isCut = step?.sliders?.some(({ setting }) => setting === "pieces");
  const isNameless = side === "source" && !isAllowed(step, "source") && (components.length === 1 || isCut);
  const places = components.map(({ mean }) => plane.place(mean, time));
  return (
    <g
      className={`gaussians ${kindOf(side)} ${crowded ? "crowded" : ""}`}
      style={crowded ? ({ "--depth": depthOf(components, places, plane) } as CSSProperties) : undefined}
    >
      {components.map((component, index) => (
        <Outline key={index} {...{ component, plane, time }} colour={colourOf(index)} />
      ))}
      {figure &&
        !small &&
        !crowded &&
        letterPlaces(
          places,
          components.map(({ covariance }) => ringHeight(plane, covariance)),
        ).map((at, index) => (
          <g key={index} className="letter" transform={translate(at)}>
            <circle r={6.5} />
            <text y={3.5}>{componentMark(side, index)}</text>
          </g>
        ))}
      {!small &&
        !figure &&
        !isNameless &&
        components.map((component, index) => (
          <ComponentHandle
            key={index}
            {...{ component, plane, time, side, index, editable, crowded }}
            colour={colourOf(index)}
            selected={index === selected}
          />
        ))}
      {!small &&
        !crowded &&
        side === "target" &&
        problem.target.components.map(
          ({ class: name }, index) =>
            name && (
              <text
                key={index}
                className="caption"
                x={places[index].x}
                y={places[index].y + 24}
                style={{ textAnchor: "middle" }}
              >
                {name.length > LONGEST_CLASS ? `${name.slice(0, LONGEST_CLASS - 1)}…` : name}
              </text>
            ),
        )}
      {!small && !figure && !crowded && !isLow(plane.viewport) && (
        <OverlapLabels places={places} markOf={(index) => componentMark(side, index)} />
      )}
      {components[selected] && dimensionOf(problem) === 2 && (
        <VarianceHandles
          of={componentName(side, selected)}
          name={`${side} ${selected}`}
          mean={components[selected].mean}
          covariance={components[selected].covariance}
          edit={(covariance) => changeComponent(side, selected, { covariance })}
        />
      )}
    </g>
  );
}

/** How much the ellipses overlap: their total area divided by the area of their bounding box, but at least 1. */
function depthOf(components: readonly Component[], places: readonly Pixel[], plane: Plane): number {
  const radii = components.map(({ covariance }) => ringHeight(plane, covariance));
  const [width, height] = (["x", "y"] as const).map(
    (axis) =>
      largest(places.map((at, k) => at[axis] + radii[k])) - smallest(places.map((at, k) => at[axis] - radii[k])),
  );
  return Math.max((Math.PI * dot(radii, radii)) / (width * height) || 1, 1);
}

const kindOf = (side: Side): "source" | "target" | "waypoints" => (typeof side === "number" ? "waypoints" : side);

interface MarkProps {
  readonly component: Component;
  readonly plane: Plane;
  readonly time: number;
  readonly colour?: string;
}

const Outline = memo(function Outline({ component: { mean, covariance }, plane, time, colour }: MarkProps): ReactNode {
  return (
    <Ellipse
      className="outline"
      style={{ color: colour }}
      centre={plane.place(mean, time)}
      matrix={plane.restrict(covariance)}
      sizing={covarianceSizing(plane)}
    />
  );
});

interface ComponentHandleProps extends MarkProps {
  readonly side: Side;
  readonly index: number;
  readonly editable: boolean;
  readonly crowded: boolean;
  readonly selected: boolean;
}

const ComponentHandle = memo(function ComponentHandle(props: ComponentHandleProps): ReactNode {
  const { component, plane, time, colour, side, index, editable, crowded, selected } = props;
  const { mean, weight } = component;
  const width = typeof side === "number" ? 22 : 18;
  return (
    <PlainHandle
      editable={editable}
      control={kindOf(side)}
      className={`component ${selected ? "selected" : ""}`}
      style={{ color: colour }}
      label={`${componentName(side, index)}, weight ${percent(weight)}, at ${pointText(plane.project(mean, time))}`}
      selected={selected}
      at={plane.place(mean, time)}
      move={(to) => changeComponent(side, index, { mean: plane.moveTo(mean, to) })}
      onPress={() => selectComponent(side, index)}
      onTap={() => showTab("edit")}
    >
      {crowded && !selected ? (
        <circle r={2} />
      ) : (
        <>
          <rect x={-width / 2} y={-9} width={width} height={18} rx={5} />
          <text>{componentMark(side, index)}</text>
        </>
      )}
    </PlainHandle>
  );
});
