import { memo, type ReactNode } from "react";
import type { Rows } from "../../../math/linalg/vector.ts";
import { moveStart } from "../../../problem/edits/source.ts";
import type { Plane } from "../../foundation/geometry/plane.ts";
import { selectPart, showTab, useView } from "../../foundation/state/view.ts";
import { pointText } from "../../foundation/text/format.ts";
import { Gaussians } from "./Gaussians.tsx";
import { Handle } from "./Handle.tsx";
import { useScene } from "./scene.ts";

/** Near the left edge the caption moves under the start, so as not to be clipped. */
const CAPTION_WIDTH = 46;
/** With more starting points than this, the dots are drawn smaller so that they do not merge into a blot. */
const DENSE = 500;

export function Start(): ReactNode {
  const {
    problem: { source },
    plane,
    editable,
    figure,
    palette: { emphasis },
  } = useScene();
  const selected = useView((view) => view.part === "source") && editable;
  if (source.kind !== "point") {
    return (
      <>
        {source.kind === "samples" && <Samples points={source.points} plane={plane} />}
        <Gaussians side="source" />
      </>
    );
  }
  const at = plane.place(source.position);
  const size = figure ? 5 : 8;
  return (
    <Handle
      control="source"
      className={`start ${selected ? "selected" : ""}`}
      label={`Start, at ${pointText(plane.project(source.position))}`}
      selected={selected}
      at={at}
      move={(to) => moveStart(plane.moveTo(source.position, to))}
      onPress={() => selectPart("source")}
      onTap={() => showTab("edit")}
    >
      <path d={`M0 ${-size}L${size} 0L0 ${size}L${-size} 0Z`} />
      {!figure && at.x >= 0 && (
        <text
          className="caption"
          {...(at.x < CAPTION_WIDTH * emphasis ? { x: -8, y: 24, style: { textAnchor: "start" } } : { x: -13, y: -7 })}
        >
          start
        </text>
      )}
    </Handle>
  );
}

const Samples = memo(function Samples({ points, plane }: { readonly points: Rows; readonly plane: Plane }): ReactNode {
  const dots = plane.dots(points.map((point) => plane.project(point)));
  return <path className={points.length > DENSE ? "samples dense" : "samples"} d={dots} />;
});
