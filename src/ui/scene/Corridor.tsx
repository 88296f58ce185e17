import { useMemo, type ReactNode } from "react";
import { dot, linspace, minus, plus } from "../../math/linalg/vector.ts";
import { corridorKernel } from "../../math/metrics/corridor-loss.ts";
import { horizonOf } from "../../math/model.ts";
import { midlineAt, type Corridor as CorridorData } from "../../math/objective.ts";
import { changeCorridor, moveKnot } from "../../problem/edits/corridor.ts";
import { selectPart, useView } from "../state/view.ts";
import { fieldText, pointText } from "../text/format.ts";
import { covarianceSizing, Ellipse } from "./Ellipse.tsx";
import { Handle } from "./Handle.tsx";
import { useScene } from "./scene.ts";

const CURVE_POINTS = 120;

export function CorridorTube({ corridor }: { readonly corridor: CorridorData }): ReactNode {
  const { problem, plane, editable } = useScene();
  const horizon = horizonOf(problem.protocol);
  const [tube, midline] = useMemo(
    () =>
      [Math.min(corridor.until, horizon), horizon].map((end) =>
        plane.path(linspace(0, end, CURVE_POINTS).map((time) => plane.project(midlineAt(corridor, time).position))),
      ),
    [corridor, horizon, plane],
  );
  return (
    <g className="corridor">
      <path className="tube" d={tube} style={{ strokeWidth: 2 * corridor.across * plane.viewport.scale[1] }} />
      <path className="midline" d={midline} />
      {editable && <path className="pick" d={midline} onClick={() => selectPart("corridor")} />}
    </g>
  );
}

/** The knots and the two widths, while the corridor is selected. */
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
