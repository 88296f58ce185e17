import { useState, type PointerEvent, type ReactNode } from "react";
import { minus, norm, type Rows, type Vector } from "../../../math/linalg/vector.ts";
import { pointerPlace } from "../../foundation/controls/use-drag.ts";
import { resetTool, useView } from "../../foundation/state/view.ts";
import { useScene } from "../scene/scene.ts";
import { TOOLS } from "./tools.ts";

/** Covers the stage while a drawing tool is active. It records the pointer's stroke and passes it to the tool. */
export function Sketch(): ReactNode {
  const { plane } = useScene();
  const tool = useView((view) => view.tool);
  const [stroke, setStroke] = useState<Rows | null>(null);
  const { finish } = TOOLS[tool];
  if (!finish) return null;

  const pointOf = (event: PointerEvent): Vector => plane.fromPixel(pointerPlace(event));
  const pixelsOf = (points: Rows): number =>
    Math.max(...points.map((point) => norm(minus(point, points[0])))) * plane.viewport.scale[1];
  return (
    <>
      {stroke && <path className="stroke" d={plane.path(stroke)} />}
      <rect
        className="sketch"
        width={plane.viewport.width}
        height={plane.viewport.height}
        onClick={(event) => event.stopPropagation()}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setStroke([pointOf(event)]);
        }}
        onPointerMove={(event) => stroke && setStroke([...stroke, pointOf(event)])}
        onPointerCancel={() => setStroke(null)}
        onPointerUp={() => {
          if (stroke && pixelsOf(stroke) >= (TOOLS[tool].leastPixels ?? 0)) {
            resetTool();
            finish(stroke, plane);
          }
          setStroke(null);
        }}
      />
    </>
  );
}
