import { Pause, Play, Rewind, SkipBack, SkipForward } from "lucide-react";
import { lazy, Suspense, type ReactNode } from "react";
import { clamp } from "../../../math/linalg/vector.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Select } from "../../foundation/controls/Choices.tsx";
import { TimeField } from "../../foundation/controls/NumberField.tsx";
import {
  pause,
  play,
  seek,
  stopAt,
  togglePlay,
  useClock,
  useClockEnd,
  useCoarseTime,
} from "../../foundation/state/clock.ts";
import { useTimeScale } from "../../foundation/state/document.ts";
import { showCurve, useView, type CurveName } from "../../foundation/state/view.ts";
import { fixed } from "../../foundation/text/format.ts";
import { GLOSSARY } from "../../foundation/text/glossary.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { CURVES, seriesOf } from "../../views/charts/curves.ts";
import { pointAt } from "../../views/charts/series.ts";
import { Track } from "./Track.tsx";

const ReadingField = lazy(() => import("./ReadingField.tsx"));

const CURVE_LABELS = Object.fromEntries(
  (Object.keys(CURVES) as CurveName[]).map((name) => [name, GLOSSARY[name].label]),
);

export function Timeline(): ReactNode {
  const direction = useClock((clock) => clock.direction);
  const horizon = useClockEnd();
  const curve = useView((view) => view.curve);
  return (
    <>
      <div className="transport">
        <div className="transport-buttons">
          <IconButton icon={SkipBack} label="To the start" onClick={() => stopAt(0)} />
          <IconButton
            icon={Rewind}
            label="Run backwards"
            aria-pressed={direction < 0}
            onClick={() => play(direction < 0 ? 1 : -1)}
          />
          <IconButton
            primary
            className="play"
            icon={direction === 0 ? Play : Pause}
            label={direction === 0 ? "Play" : "Pause"}
            onClick={togglePlay}
          />
          <IconButton icon={SkipForward} label="To the end" onClick={() => stopAt(horizon)} />
        </div>
        <PresentTime horizon={horizon} />
      </div>
      <Track />
      <div className="curve-choice">
        <Select
          label="Curve over time"
          options={CURVE_LABELS}
          value={curve}
          onChange={(name) => showCurve(name as CurveName)}
        />
        <CurveValues curve={curve} />
      </div>
    </>
  );
}

function PresentTime({ horizon }: { readonly horizon: number }): ReactNode {
  const time = useCoarseTime();
  const { name, rounded } = useTimeScale();
  const isPlain = useView((view) => view.timeReading === "time");
  const field = (
    <TimeField
      label="Time t"
      prefix="time t"
      value={clamp(rounded(time), 0, horizon)}
      min={0}
      max={horizon}
      step={horizon / 100}
      onChange={seek}
    />
  );
  return (
    <div className={`time-field ${name === "date" ? "dated" : ""}`} onFocus={pause}>
      {isPlain ? (
        field
      ) : (
        <Suspense fallback={field}>
          <ReadingField>{field}</ReadingField>
        </Suspense>
      )}
    </div>
  );
}

function CurveValues({ curve }: { readonly curve: CurveName }): ReactNode {
  const time = useCoarseTime();
  const { current, pinned } = useMetrics();
  const lines = seriesOf(curve, current.result, pinned.result).filter(({ tone }) => tone === 0);
  return (
    <div className={`curve-values ${staleClass(current.stale || pinned.stale)}`} title={GLOSSARY[curve].meaning}>
      {lines.map((series) => {
        const { y, error } = pointAt(series, time);
        return (
          <p key={series.name}>
            <span className="muted">{series.name === curve ? "now" : series.name}</span>{" "}
            {error ? `${fixed(y)} ± ${fixed(error)}` : fixed(y, 2)}
          </p>
        );
      })}
    </div>
  );
}
