import { scaleLinear } from "d3";
import { lazy, Suspense, useEffect, useMemo, useRef, type ReactNode } from "react";
import { isDiffusionModel } from "../../../math/bridge/diffusion-model.ts";
import { linspace, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf, intervalAt, MANY_INTERVALS } from "../../../math/model.ts";
import { isSamplerName, runsAsModel } from "../../../problem/diffusion.ts";
import { moveBreak } from "../../../problem/edits/intervals.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { useSize } from "../../foundation/controls/layout.ts";
import { extendsSelection } from "../../foundation/controls/use-drag.ts";
import { followTime, pause, seek, setScrubbing, useClock, useClockEnd } from "../../foundation/state/clock.ts";
import { useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { selectInterval, useView } from "../../foundation/state/view.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";
import { TimeMark } from "./TimeMark.tsx";
import { WaypointMarks } from "./WaypointMarks.tsx";

const AimMarks = lazy(() => import("./AimMarks.tsx"));
const Ruler = lazy(() => import("./Ruler.tsx"));
const TrackCurve = lazy(() => import("./TrackCurve.tsx"));

/**
 * Half the width of the time slider's thumb, in pixels. The thumb's centre stays this far from both ends of the track.
 */
const INSET = 8;

/** The timeline's track: the time slider, drawn over the chosen curve, with the intervals below it. */
export function Track(): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const { width, height } = useSize(svg);
  const breaks = useProblem((problem) => problem.protocol.breaks);
  const isModel = useProblem(runsAsModel);
  const isCounted = useView((view) => view.timeReading !== "time");
  const hasRuler =
    useProblem((problem) => isCounted && isDiffusionModel(problem)) || isModel || breaks.length - 1 > MANY_INTERVALS;
  const samplerSteps = useProblem(({ simulation }) => isSamplerName(simulation.integrator) && simulation.steps);
  const hasAims = useProblem((problem) => problem.objective.aims.length > 0);
  // The code for the curve loads only after the stage's first picture, so that it does not delay that picture.
  const started = useStageStatus((status) => status.started);
  const offStage = useView((view) => view.mode !== "stage");
  const horizon = useClockEnd();
  const x = useMemo(() => scaleLinear([0, horizon], [INSET, width - INSET]), [horizon, width]);
  // A diffusion sampler's steps do not follow the interval boundaries, so the vertical lines mark its steps instead.
  const lines = samplerSteps ? linspace(0, horizonOf({ breaks }), samplerSteps + 1) : breaks;
  const marks = lines.length - 1 > MANY_INTERVALS ? [] : lines;

  return (
    <div className="track">
      <div className="track-curve">
        <svg ref={svg} aria-hidden>
          <g className="track-breaks">
            {marks.map((time) => (
              <line key={time} x1={x(time)} x2={x(time)} y1={6} y2={height} />
            ))}
          </g>
          <Suspense>{(started || offStage) && <TrackCurve x={x} height={height} />}</Suspense>
        </svg>
        <Scrubber horizon={horizon} />
        <Suspense fallback={<div aria-busy hidden />}>{hasAims && <AimMarks x={x} />}</Suspense>
      </div>
      <div className="track-intervals">
        <Suspense fallback={<div aria-busy hidden />}>
          {hasRuler ? <Ruler x={x} /> : <Intervals breaks={breaks} x={x} />}
        </Suspense>
        <WaypointMarks x={x} />
      </div>
    </div>
  );
}

function Scrubber({ horizon }: { readonly horizon: number }): ReactNode {
  const { textOf } = useTimeScale();
  const input = useRef<HTMLInputElement>(null);
  useEffect(
    () =>
      followTime((time) => {
        if (input.current) Object.assign(input.current, { value: time, ariaValueText: textOf(time) });
      }),
    [horizon, textOf],
  );
  const release = (): void => setScrubbing(false);
  return (
    <input
      ref={input}
      className="scrubber"
      type="range"
      aria-label="Time"
      min={0}
      max={horizon}
      step="any"
      onChange={({ target }) => {
        pause();
        seek(target.valueAsNumber > horizon * (1 - 1e-12) ? horizon : target.valueAsNumber);
      }}
      onPointerDown={() => setScrubbing(true)}
      onPointerUp={release}
      onPointerCancel={release}
      onBlur={release}
    />
  );
}

function Intervals({ breaks, x }: { readonly breaks: Vector; readonly x: Scale }): ReactNode {
  const selected = useView((view) => (view.part === "intervals" ? view.intervals : null));
  const { textOf, format } = useTimeScale();
  const active = useClock(({ time }) => intervalAt(breaks, time));
  return (
    <>
      {breaks.slice(1).map((end, k) => (
        <button
          key={k}
          className={k === active ? "active" : ""}
          style={{ left: x(breaks[k]), width: x(end) - x(breaks[k]) }}
          aria-label={`Interval ${k + 1}, from ${format(breaks[k])} to ${format(end)}`}
          aria-pressed={selected?.includes(k) ?? false}
          onClick={(event) => selectInterval(k, selected !== null && extendsSelection(event))}
        >
          {x(end) - x(breaks[k]) > 16 && k + 1}
        </button>
      ))}
      <Allowed control="timing">
        {selected &&
          breaks
            .slice(1, -1)
            .map((time, i) => (
              <TimeMark
                key={i}
                className="break"
                label={`Break between intervals ${i + 1} and ${i + 2}, at ${textOf(time)}`}
                {...{ time, x }}
                control="timing"
                move={(to) => moveBreak(i + 1, to)}
              />
            ))}
      </Allowed>
    </>
  );
}
