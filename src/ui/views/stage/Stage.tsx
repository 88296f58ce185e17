import { Maximize, Minus, Plus } from "lucide-react";
import { lazy, memo, Suspense, useMemo, useRef, type ReactNode } from "react";
import { dimensionOf } from "../../../math/model.ts";
import { atomCount } from "../../../problem/limits.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { useSize } from "../../foundation/controls/layout.ts";
import type { Size } from "../../foundation/geometry/camera.ts";
import { useCoarseTime } from "../../foundation/state/clock.ts";
import { useComparing, useTimeScale } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { useSlotName, useSlotProblem, type Slot } from "../../foundation/state/run.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { fitStage, useView } from "../../foundation/state/view.ts";
import { fixed } from "../../foundation/text/format.ts";
import { GLOSSARY } from "../../foundation/text/glossary.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { seriesOf } from "../charts/curves.ts";
import { pointAt } from "../charts/series.ts";
import { OwnPoints } from "../import/OwnPoints.tsx";
import { probeHandlers, ProbeTip } from "../probe/ProbeTip.tsx";
import { Axes } from "../scene/Axes.tsx";
import { InObjectivePlane } from "../scene/InObjectivePlane.tsx";
import { useRecording } from "../scene/canvas-host.ts";
import { isLow, SceneContext } from "../scene/scene.ts";
import { Scenery } from "../scene/Scenery.tsx";
import { TextLines, wrapText } from "../scene/TextLines.tsx";
import { useFrameSettings, useSubject } from "../scene/use-frame-settings.ts";
import { ObstacleRisks } from "./ObstacleRisks.tsx";
import { Sketch } from "./Sketch.tsx";
import { StageMessages } from "./StageMessages.tsx";
import { Tallies } from "./Tallies.tsx";
import { useNavigation, zoomStage } from "./use-navigation.ts";
import { useStageLoop } from "./use-stage-loop.ts";

const Spray = lazy(async () => ({ default: (await import("../import/Spray.tsx")).Spray }));
const ProbeMarks = lazy(() => import("../probe/ProbeMarks.tsx"));

/** The stage: a canvas that shows the cloud, beneath an SVG with the labels and the draggable handles. */
export function Stage({ slot }: { readonly slot: Slot }): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const canvasHost = useRef<HTMLDivElement>(null);
  const annotations = useRef<SVGGElement>(null);
  const measured = useSize(svg);
  const pixelRatio = useRecording((recording) => recording.pixelRatio ?? measured.pixelRatio);
  const size = useMemo(() => ({ ...measured, pixelRatio }), [measured, pixelRatio]);
  const subject = useSubject(slot);
  const { frameSettings, scene } = useFrameSettings(subject, size, { editable: slot === "current", small: false });
  const times = useTimeScale();
  const comparing = useComparing();

  const tool = useView((view) => view.tool);
  const hasProbe = useView((view) => view.probe !== null);
  const isOutdated = useStageStatus(
    ({ [slot]: { progress, error, showsDraws }, stopped }) =>
      !showsDraws && (progress !== null || error !== null || stopped[slot]),
  );
  const navigate = useNavigation(svg);
  useStageLoop(slot, subject.run, frameSettings, { canvasHost, annotations });
  const visible = size.width >= 1 && size.height >= 1;

  return (
    <div className="stage" data-slot={slot}>
      <div ref={canvasHost} className={`canvas-host ${staleClass(isOutdated)}`} aria-busy />
      <svg
        ref={svg}
        className="overlay"
        role="group"
        aria-label={slot === "pinned" ? "Stage of protocol A" : "Stage"}
        aria-describedby={`summary-${slot}`}
        tabIndex={0}
        onKeyDown={navigate}
        {...(scene.editable && probeHandlers(scene.plane))}
      >
        <SceneContext value={scene}>
          {visible && <Axes plane={scene.plane} times={times} names={scene.problem.coordinates} />}
          <g ref={annotations} className={`annotations ${staleClass(isOutdated)}`} />
          {visible && (
            <>
              {scene.editable && <OwnPoints />}
              <Scenery />
              <InObjectivePlane>
                <ObstacleRisks slot={slot} />
              </InObjectivePlane>
              <Tallies slot={slot} />
              <Suspense fallback={<g aria-busy />}>{scene.editable && hasProbe && <ProbeMarks />}</Suspense>
              {comparing && <SlotName slot={slot} size={size} />}
              <Suspense fallback={<g aria-busy />}>
                {scene.editable && (tool === "cloud" ? <Spray /> : <Sketch key={tool} />)}
              </Suspense>
            </>
          )}
        </SceneContext>
      </svg>
      {scene.editable && <ZoomButtons />}
      {scene.editable && visible && <ProbeTip plane={scene.plane} />}
      <StageSummary slot={slot} id={`summary-${slot}`} />
      <StageMessages slot={slot} />
    </div>
  );
}

/** Labels a stage as A or B in a comparison, and says how its protocol differs from the other. */
function SlotName({ slot, size }: { readonly slot: Slot; readonly size: Size }): ReactNode {
  const isAtTop = useLesson() !== null && isLow(size);
  const lines = wrapText(useSlotName(slot), size.width - 70, 15, 3);
  return (
    <TextLines
      className="slot-name"
      lines={lines}
      x={44}
      y={isAtTop ? 12 : size.height - 28 - 16 * (lines.length - 1)}
      step={16}
    />
  );
}

const ZoomButtons = memo(function ZoomButtons(): ReactNode {
  return (
    <div className="zoom-buttons">
      <IconButton className="raised" icon={Maximize} label="Fit" onClick={fitStage} />
      <IconButton className="raised" icon={Plus} label="Zoom in" onClick={() => zoomStage(1)} />
      <IconButton className="raised" icon={Minus} label="Zoom out" onClick={() => zoomStage(-1)} />
    </div>
  );
});

/** A text description of the stage, for screen readers. */
function StageSummary({ slot, id }: { readonly slot: Slot; readonly id: string }): ReactNode {
  const problem = useSlotProblem(slot);
  const { result, stale } = useMetrics()[slot];
  const metrics = stale ? undefined : result;
  const time = useCoarseTime();
  const now = useMemo(
    () =>
      (["spread", "commitment", "overlap"] as const).flatMap((name) =>
        seriesOf(name, metrics).map((series) => `${GLOSSARY[name].label} ${fixed(pointAt(series, time).y, 2)}.`),
      ),
    [metrics, time],
  );
  return (
    <p id={id} className="visually-hidden">
      A {dimensionOf(problem)}-dimensional cloud at{" "}
      {problem.dataUnits?.time ? timeScaleOf(problem).textOf(time) : `time ${fixed(time, 2)}`}. Starts:{" "}
      {atomCount(problem.source)}. Guide points: {problem.protocol.intervals.length}. Endings:{" "}
      {problem.target.components.length}. {problem.waypoints.length > 0 && `Waypoints: ${problem.waypoints.length}. `}
      {now.join(" ")} Arrow keys pan, and Tab moves to the handles.
    </p>
  );
}
