import type { ReactNode } from "react";
import type { Vector } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import { arrowPath, type Pixel } from "../../foundation/geometry/plane.ts";
import { setProbe, useView } from "../../foundation/state/view.ts";
import { pointText } from "../../foundation/text/format.ts";
import type { ProbeReading } from "../../services/analysis/analysis-worker.ts";
import { useProbeReading } from "../../services/analysis/SharedAnalyses.tsx";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { covarianceSizing, Ellipse } from "../scene/Ellipse.tsx";
import { Handle, translate } from "../scene/Handle.tsx";
import { useScene } from "../scene/scene.ts";

/** An arrow shows how far its velocity would carry a particle in this fraction of the horizon. */
const ARROW_TIME = 0.1;
/** A force is drawn as the velocity that it would add in this fraction of the horizon. */
const FORCE_TIME = 0.5;
/** In pixels. Longer arrows are shortened smoothly toward this length. */
const LONGEST_ARROW = 110;
/** An arrow shorter than this many pixels has no label, because the label would overlap the other labels. */
const SHORTEST_NAMED = 10;

export default function ProbeMarks(): ReactNode {
  const { plane } = useScene();
  const probe = useView((view) => view.probe);
  const { result: reading, stale } = useProbeReading();
  if (!probe) return null;
  const at = plane.toPixel(probe.point);
  const pinAt = (to: Pixel): undefined => void setProbe({ point: plane.fromPixel(to), pinned: true });
  return (
    <g className={`probe-marks ${probe.pinned ? "" : "hovering"}`}>
      <g className={staleClass(stale)}>{reading && <Reading reading={reading} />}</g>
      {probe.pinned && (
        <Handle
          className="probe-pin"
          label={`Probe, at ${pointText(probe.point)}`}
          at={at}
          move={pinAt}
          // A tap on the stage moves the probe there. Do the same for a tap that lands on the probe's own handle.
          onTap={(_, offset) => offset && pinAt({ x: at.x + offset.x, y: at.y + offset.y })}
        >
          <circle r={5} />
        </Handle>
      )}
    </g>
  );
}

function Reading({ reading }: { readonly reading: ProbeReading }): ReactNode {
  const { plane, colours, problem } = useScene();
  const { point, control, score, lookUp, law, kappa, isForce } = reading;
  const from = plane.toPixel(point);
  const end = plane.toPixel(lookUp);
  // The two arrows often point the same way, so one label goes above its tip and the other below.
  const upper = score && kappa * score[1] > control[1] ? "score" : "control";
  const arrow = (name: string, velocity: Vector, factor: number): ReactNode => {
    const [dx, dy] = velocity.map(
      (value, i) => value * factor * ARROW_TIME * horizonOf(problem.protocol) * plane.viewport.scale[i],
    );
    const length = Math.hypot(dx, dy);
    if (!(length > 1 && length < Infinity)) return null;
    const along = (pixels: number): typeof from => ({
      x: from.x + (dx * pixels) / length,
      y: from.y - (dy * pixels) / length,
    });
    const shown = LONGEST_ARROW * Math.tanh(length / LONGEST_ARROW);
    return (
      <g className={`probe-arrow ${name}`}>
        <path className="halo" d={arrowPath(from, along(shown), 8)} />
        <path d={arrowPath(from, along(shown), 8)} />
        <text
          className="caption"
          transform={translate(along(shown + 4))}
          dy={name === upper ? "-0.35em" : "1em"}
          textAnchor={dx < 0 ? "end" : "start"}
        >
          {shown > SHORTEST_NAMED && name}
        </text>
      </g>
    );
  };
  return (
    <>
      {law.map(
        ({ mean, covariance, weight, ending }, i) =>
          weight > 0.005 && (
            <Ellipse
              key={i}
              className="look-up-law"
              style={{ color: colours[ending], fillOpacity: 0.25 * weight, strokeOpacity: Math.sqrt(weight) }}
              centre={plane.toPixel(mean)}
              matrix={covariance}
              sizing={covarianceSizing(plane)}
            />
          ),
      )}
      <line className="look-up-line" x1={from.x} y1={from.y} x2={end.x} y2={end.y} />
      <g className="look-up" transform={translate(end)}>
        <path d="M-4-4l8 8m0-8l-8 8" />
        <text className="caption" y={end.y > from.y ? 20 : -10} textAnchor="middle">
          look-up
        </text>
      </g>
      {score && arrow("score", score, kappa)}
      {isForce ? arrow("force", control, FORCE_TIME * horizonOf(problem.protocol)) : arrow("control", control, 1)}
    </>
  );
}
