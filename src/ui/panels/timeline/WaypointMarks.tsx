import { useEffect, useRef, type ReactNode } from "react";
import { moveWaypoint } from "../../../problem/edits/waypoints.ts";
import { seek, useClock } from "../../foundation/state/clock.ts";
import { useOpening, useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { selectComponent, selectedSide, showTab, useView } from "../../foundation/state/view.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";
import { TimeMark } from "./TimeMark.tsx";

/** A mark on the timeline for each waypoint. Dragging a mark changes the waypoint's time. */
export function WaypointMarks({ x }: { readonly x: Scale }): ReactNode {
  const waypoints = useProblem((problem) => problem.waypoints);
  const opening = useOpening();
  return waypoints.map(({ time }, index) => (
    <Mark key={`${opening} ${index} of ${waypoints.length}`} index={index} time={time} x={x} />
  ));
}

function Mark({ index, time, x }: { readonly index: number; readonly time: number; readonly x: Scale }): ReactNode {
  const { format } = useTimeScale();
  const selected = useView((view) => selectedSide(view) === index);

  // If the clock is paused at the waypoint's time, it follows the waypoint when that time changes.
  const previous = useRef(time);
  useEffect(() => {
    const clock = useClock.getState();
    if (clock.direction === 0 && clock.time === previous.current) seek(time);
    previous.current = time;
  }, [time]);
  return (
    <TimeMark
      className="waypoint-mark"
      label={`Time of waypoint ${index + 1}: ${format(time)}`}
      aria-pressed={selected}
      {...{ time, x }}
      control="waypoints"
      move={(to) => moveWaypoint(index, to)}
      onPress={() => selected || selectComponent(index)}
      onTap={() => showTab("edit")}
    />
  );
}
