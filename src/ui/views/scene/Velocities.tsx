import type { ReactNode } from "react";
import { norm, scaled, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import { changeComponent, componentsOn, type Side } from "../../../problem/edits/components.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { moveStart } from "../../../problem/edits/source.ts";
import { velocityOf, withVelocity } from "../../../problem/momentum.ts";
import { MOST_VELOCITIES, VELOCITY_ARROW_TIME } from "../../foundation/geometry/camera.ts";
import { arrowPath, type Pixel } from "../../foundation/geometry/plane.ts";
import { coordinateOf } from "../../foundation/geometry/projection.ts";
import { selectComponent, selectedSide, selectPart, useView } from "../../foundation/state/view.ts";
import { componentName } from "../../foundation/text/component-names.ts";
import { pointText } from "../../foundation/text/format.ts";
import { Handle } from "./Handle.tsx";
import { useScene } from "./scene.ts";

/**
 * This many pixels are added to every arrow, so that its tip never hides behind the handle that the arrow starts from.
 */
const GAP = 24;

/** For a problem with momentum, draws an arrow for the velocity that each start, waypoint and ending prescribes. */
export default function Velocities(): ReactNode {
  const { problem, plane, colours } = useScene();
  const selected = useView(selectedSide);
  const selectedIndex = useView((view) => view.component);
  const { source, waypoints } = problem;
  if (plane.viewport.axes.some((axis, j) => coordinateOf(axis) !== j)) return null;
  const sides: Side[] = [...(source.kind === "mixture" ? (["source"] as const) : []), ...waypoints.keys(), "target"];
  return (
    <g>
      {source.kind === "point" && (
        <VelocityArrow
          name="the start"
          side="source"
          state={source.position}
          edit={moveStart}
          onPress={() => selectPart("source")}
        />
      )}
      {sides.flatMap((side) =>
        componentsOn(problem, side).map(
          ({ mean }, index, all) =>
            (all.length <= MOST_VELOCITIES || (side === selected && index === selectedIndex)) && (
              <VelocityArrow
                key={`${side} ${index}`}
                name={componentName(side, index).toLowerCase()}
                side={side}
                state={mean}
                colour={side === "source" ? undefined : colours[index]}
                edit={(state) => changeComponent(side, index, { mean: state })}
                onPress={() => selectComponent(side, index)}
              />
            ),
        ),
      )}
    </g>
  );
}

interface VelocityArrowProps {
  readonly name: string;
  readonly side: Side;
  readonly state: Vector;
  readonly colour?: string;
  readonly edit: (state: Vector) => Edit;
  readonly onPress: () => void;
}

function VelocityArrow({ name, side, state, colour, edit, onPress }: VelocityArrowProps): ReactNode {
  const { problem, plane, figure } = useScene();
  const velocity = velocityOf(state);
  const speed = norm(velocity);
  const pixelsPerSpeed = VELOCITY_ARROW_TIME * horizonOf(problem.protocol) * plane.viewport.scale[0];
  const from = plane.place(state);
  const [dx, dy] = speed > 0 ? scaled(velocity, 1 / speed) : [Math.SQRT1_2, -Math.SQRT1_2];
  const along = (pixels: number): Pixel => ({ x: from.x + pixels * dx, y: from.y - pixels * dy });
  const tip = along(GAP + speed * pixelsPerSpeed);
  const move = ({ x, y }: Pixel): Edit => {
    const offset = [x - from.x, from.y - y];
    const factor = Math.max(1 - GAP / norm(offset), 0) / pixelsPerSpeed;
    return edit(
      withVelocity(
        state,
        offset.map((pixels) => Number((factor * pixels).toPrecision(3)) + 0),
      ),
    );
  };
  return (
    <g className="velocity-arrow" style={{ color: colour }}>
      {speed > 0 && <path d={arrowPath(along(GAP / 2), tip, 9)} />}
      {!figure && (
        <Handle
          control={typeof side === "number" ? "waypoints" : side}
          label={`Velocity of ${name}, ${pointText(velocity)}`}
          at={tip}
          {...{ move, onPress }}
        >
          <circle r={speed > 0 ? 3 : 4} className={speed > 0 ? "" : "at-rest"} />
        </Handle>
      )}
    </g>
  );
}
