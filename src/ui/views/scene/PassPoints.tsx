import type { ReactNode } from "react";
import { changeAim, moveAim } from "../../../problem/edits/aims.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { isTimePlot } from "../../../render/frame.ts";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import { selectAim } from "../../foundation/state/view.ts";
import { pointText } from "../../foundation/text/format.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import { Handle } from "./Handle.tsx";
import { useScene } from "./scene.ts";

/**
 * The handles of the points that the cloud should pass through. In a plot against time, dragging one also changes its
 * time.
 */
export default function PassPoints(): ReactNode {
  const { problem, plane, small } = useScene();
  return problem.objective.aims.map((aim, index) => {
    if (aim.kind !== "pass") return null;
    const { position, time } = aim;
    const when = timeScaleOf(problem).textOf(time);
    const move = (to: Pixel): Edit => {
      const place = changeAim(index, { position: plane.moveTo(position, to) });
      if (!isTimePlot(plane.viewport.axes)) return place;
      return (given) => moveAim(index, Number(plane.fromPixel(to)[0].toPrecision(3)))(place(given));
    };
    return (
      <Handle
        key={index}
        control="corridor"
        className="aim"
        label={`Aim ${index + 1}, to pass ${pointText(position)} at ${when}`}
        at={plane.place(position, time)}
        move={move}
        onPress={() => selectAim(index)}
      >
        <circle r={small ? 3 : 8} />
        {!small && <path d="M-12 0h7M12 0h-7M0-12v7M0 12v-7" />}
        {!small && <text x={12} y={-10}>{`aim ${index + 1}, ${when}`}</text>}
      </Handle>
    );
  });
}
