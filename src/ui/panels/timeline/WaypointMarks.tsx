import { useEffect, useRef, type ReactNode } from "react";
import { moveWaypoint } from "../../../problem/edits/waypoints.ts";
import { useDrag } from "../../foundation/controls/use-drag.ts";
import { seek, useClock } from "../../foundation/state/clock.ts";
import { useOpening, useProblem } from "../../foundation/state/document.ts";
import { useAllowed } from "../../foundation/state/lesson.ts";
import { selectComponent, selectedSide, showTab, useView } from "../../foundation/state/view.ts";
import { fieldText } from "../../foundation/text/format.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";

/** Each waypoint at its time, from where it can be slid. */
export function WaypointMarks({ x }: { readonly x: Scale }): ReactNode {
  const waypoints = useProblem((problem) => problem.waypoints);
  const opening = useOpening();
  return waypoints.map(({ time }, index) => (
    <Mark key={`${opening} ${index} of ${waypoints.length}`} index={index} time={time} x={x} />
  ));
}

function Mark({ index, time, x }: { readonly index: number; readonly time: number; readonly x: Scale }): ReactNode {
  const selected = useView((view) => selectedSide(view) === index);
  const behaviour = useDrag({
    at: { x: x(time), y: 0 },
    move: (to) => moveWaypoint(index, Number(x.invert(to.x).toPrecision(3))),
    onPress: () => selected || selectComponent(index),
    onTap: () => showTab("edit"),
  });
  // A clock that stands on the waypoint moves with it.
  const previous = useRef(time);
  useEffect(() => {
    const clock = useClock.getState();
    if (clock.direction === 0 && clock.time === previous.current) seek(time);
    previous.current = time;
  }, [time]);
  const label = `Time of waypoint ${index + 1}: ${fieldText(time)}`;
  const look = { className: "waypoint-mark", "aria-label": label, title: label, style: { left: x(time) } };
  if (!useAllowed()("waypoints")) return <div role="img" {...look} />;
  return (
    <div role="button" aria-roledescription="handle" aria-pressed={selected} tabIndex={0} {...look} {...behaviour} />
  );
}
