import { useMemo, type ReactNode } from "react";
import { dot, linspace, minus, norm, plus, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import {
  corridorKernel,
  midlineAt,
  type Corridor as CorridorData,
  type MidlinePoint,
} from "../../../math/objective.ts";
import { changeCorridor, moveKnot } from "../../../problem/edits/corridor.ts";
import { inspect, useView } from "../../foundation/state/view.ts";
import { fieldText, pointText } from "../../foundation/text/format.ts";
import { covarianceSizing, Ellipse } from "./Ellipse.tsx";
import { Handle } from "./Handle.tsx";
import { useScene } from "./scene.ts";

const CURVE_POINTS = 120;

export function CorridorTube({ corridor }: { readonly corridor: CorridorData }): ReactNode {
  const { problem, plane, editable } = useScene();
  const horizon = horizonOf(problem.protocol);
  const [tube, midline] = useMemo(() => {
    const along = (end: number): MidlinePoint[] =>
      linspace(0, end, CURVE_POINTS).map((time) => midlineAt(corridor, time));
    const counted = along(Math.min(corridor.until, horizon));
    const edge = (side: number): Rows => {
      const points = counted.map(({ position, normal }) => plus(position, normal, side * corridor.across));
      // Inside a tight bend the edge would loop back into the corridor.
      const isOutside = (point: Vector): boolean =>
        counted.every(({ position }) => norm(minus(point, position)) > 0.98 * corridor.across);
      return points.filter(isOutside);
    };
    return [
      plane.outline([...edge(1), ...edge(-1).toReversed()]),
      plane.path(along(horizon).map(({ position }) => position)),
    ];
  }, [corridor, horizon, plane]);
  return (
    <g className="corridor">
      <path className="tube" d={tube} />
      <path className="midline" d={midline} />
      {editable && <path className="pick" d={midline} onClick={() => inspect("corridor")} />}
    </g>
  );
}

/** The handles for the corridor's knots and its two widths. They are shown only while the corridor is selected. */
export function CorridorHandles({ corridor }: { readonly corridor: CorridorData }): ReactNode {
  const { problem, plane, editable } = useScene();
  const selected = useView((view) => view.part === "corridor");
  if (!selected || !editable) return null;

  const time = Math.min(corridor.until, horizonOf(problem.protocol)) / 2;
  const { position, normal } = midlineAt(corridor, time);
  const directions = { along: [normal[1], -normal[0]], across: normal };
  const [scale] = plane.viewport.scale;
  return (
    <g>
      <Ellipse
        className="kernel"
        centre={plane.place(position)}
        matrix={plane.restrict(corridorKernel(corridor, time).covariance)}
        sizing={covarianceSizing(plane, 1)}
      />
      {corridor.knots.map((knot, index) => (
        <Handle
          control="corridor"
          key={index}
          className="knot"
          label={`Corridor knot ${index + 1}, at ${pointText(knot.position)}`}
          at={plane.place(knot.position)}
          move={(to) => moveKnot(index, plane.moveTo(knot.position, to))}
        >
          <circle r={6} />
        </Handle>
      ))}
      {(["along", "across"] as const).map((width) => (
        <Handle
          control="corridor"
          key={width}
          className="shape"
          label={`Corridor width ${width}: ${fieldText(corridor[width])}`}
          at={plane.place(plus(position, directions[width], corridor[width]))}
          move={(to) => {
            const reach = dot(minus(plane.moveTo(position, to), position), directions[width]);
            return changeCorridor(() => ({ [width]: Number(Math.max(reach, 2 / scale).toPrecision(3)) }));
          }}
        >
          <rect x={-4.5} y={-4.5} width={9} height={9} rx={1} />
        </Handle>
      ))}
    </g>
  );
}
