import type { MouseEvent, ReactNode } from "react";
import { intervalAt } from "../../../math/model.ts";
import { useClock, useClockEnd } from "../../foundation/state/clock.ts";
import { useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { leadInterval, selectInterval, useView } from "../../foundation/state/view.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";
import { useReading } from "./model-readings.ts";

/** In pixels: the room for one label. */
const SPACING = 70;

/** A time axis that replaces the row of interval buttons, for a diffusion model or a protocol with many intervals. */
export default function Ruler({ x }: { readonly x: Scale }): ReactNode {
  const breaks = useProblem(({ protocol }) => protocol.breaks);
  const selected = useView((view) => (view.part === "intervals" ? leadInterval(view) : undefined));
  const horizon = useClockEnd();
  const scale = useTimeScale();
  const reading = useReading();
  const [left, right] = x.range();
  const count = Math.max((right - left) / SPACING, 2);
  const times = reading ? reading.ticks(count) : scale.ticks(0, horizon, count);
  const shiftAt = (at: number): string => (at < left + SPACING / 4 ? "0" : at > right - SPACING / 4 ? "-100%" : "-50%");
  // A click made with the keyboard has no position, so it selects the interval at the current time.
  const select = ({ detail, clientX, currentTarget }: MouseEvent): void => {
    const time = detail
      ? x.invert(left + clientX - currentTarget.getBoundingClientRect().left)
      : useClock.getState().time;
    selectInterval(intervalAt(breaks, time));
  };
  return (
    <button
      className="ruler"
      style={{ left, width: right - left }}
      aria-label="Select the interval at this time"
      onClick={select}
    >
      {times.map((time) => (
        <span key={time} style={{ left: x(time) - left, translate: shiftAt(x(time)) }}>
          {(reading ?? scale).format(time)}
        </span>
      ))}
      {selected !== undefined && (
        <i style={{ left: x(breaks[selected]) - left, width: x(breaks[selected + 1]) - x(breaks[selected]) }} />
      )}
    </button>
  );
}
