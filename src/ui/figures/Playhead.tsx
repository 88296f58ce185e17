import { useEffect, useRef, type ReactNode } from "react";
import { followTime } from "../state/clock.ts";
import type { Scale } from "./SeriesMarks.tsx";

/** A line at the present time, moved outside React. */
export function Playhead({
  x,
  top,
  bottom,
}: {
  readonly x: Scale;
  readonly top: number;
  readonly bottom: number;
}): ReactNode {
  const line = useRef<SVGLineElement>(null);
  useEffect(() => followTime((time) => line.current?.setAttribute("transform", `translate(${x(time)})`)), [x]);
  return <line ref={line} className="playhead" y1={top} y2={bottom} />;
}
