import { useEffect, useMemo, useRef, type RefObject } from "react";
import { horizonOf } from "../../../math/model.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { isSame } from "../../../problem/problem.ts";
import { withCopyableCanvas } from "../../../render/backend.ts";
import type { Frame, Run, Viewport } from "../../../render/frame.ts";
import type { Picture } from "../../../render/renderer.ts";
import { Plane } from "../../foundation/geometry/plane.ts";
import { fallBackToCpu, useBackend } from "../../foundation/state/backend.ts";
import { useClock } from "../../foundation/state/clock.ts";
import { useDocument } from "../../foundation/state/document.ts";
import type { Slot } from "../../foundation/state/run.ts";
import { setStopped, useCloudSample, useStageStatus } from "../../foundation/state/stage-status.ts";
import { registerPicture, useRecording } from "../scene/canvas-host.ts";
import { drawAnnotations } from "../scene/draw-annotations.ts";
import { startStageLoop, type StageLoop } from "./stage-loop.ts";

export interface StageElements {
  readonly canvasHost: RefObject<HTMLDivElement | null>;
  readonly annotations: RefObject<SVGGElement | null>;
}

/** Redraws a stage's canvas whenever the clock or the problem changes, without a React render on every frame. */
export function useStageLoop(
  slot: Slot,
  run: Run,
  frameSettings: Omit<Frame, "time">,
  { canvasHost, annotations }: StageElements,
): void {
  const chosen = useBackend((state) => state.backend);
  const isRecorded = useRecording(({ pixelRatio }) => pixelRatio !== undefined);
  const backend = useMemo(() => (chosen && isRecorded ? withCopyableCanvas(chosen) : chosen), [chosen, isRecorded]);
  const draft = useDocument((state) => state.draft);
  const sampling = useCloudSample((state) => state.wanted);
  const stopped = useStageStatus((status) => status.stopped[slot]);
  const loop = useRef<StageLoop>(null);
  const views = useRef<{ drawn?: Viewport; wanted?: Viewport }>({});

  useEffect(() => {
    const host = canvasHost.current;
    if (!backend || !host) return;
    // The last picture from before the current drag. Its route is drawn as a dashed line during the drag.
    let settled: Picture | undefined;
    const onPicture = (picture: Picture): void => {
      if (!useDocument.getState().draft) settled = picture;
      const ghost = picture.run === settled?.run ? [] : settled?.meanPaths;
      views.current.drawn = picture.frame.viewport;
      alignStalePicture(views.current, host, annotations.current);
      if (annotations.current) drawAnnotations(annotations.current, picture, ghost);
      registerPicture(host, picture);
    };
    try {
      loop.current = startStageLoop(backend, slot, host, onPicture);
    } catch (error) {
      if (backend.kind === "cpu") throw error;
      fallBackToCpu(messageOf(error));
    }
    return () => {
      loop.current?.dispose();
      loop.current = null;
    };
  }, [backend, slot, canvasHost, annotations]);

  // Cancel applies only to the work that the user cancelled, so clear it when the run or the particle count changes.
  useEffect(() => () => setStopped(slot, false), [slot, run, frameSettings.particles]);

  useEffect(() => {
    views.current.wanted = frameSettings.viewport;
    alignStalePicture(views.current, canvasHost.current, annotations.current);
    const request = (): void => {
      const { time, direction, scrubbing } = useClock.getState();
      const frame = { ...frameSettings, time: Math.min(time, horizonOf(run.problem.protocol)) };
      const visible = frameSettings.viewport.width >= 1 && frameSettings.viewport.height >= 1;
      const motion = { draft: draft || scrubbing || direction < 0, playing: direction !== 0 };
      if (visible) loop.current?.request({ run, frame, ...motion }, useStageStatus.getState().stopped[slot]);
    };
    request();
    return useClock.subscribe(request);
  }, [backend, slot, run, frameSettings, draft, sampling, stopped, canvasHost, annotations]);
}

/**
 * After a pan or zoom, shifts and scales the old picture so that it stays aligned with the handles until a new picture
 * arrives. If the axes have changed, the old picture is hidden instead.
 */
function alignStalePicture(
  { drawn, wanted }: { drawn?: Viewport; wanted?: Viewport },
  host: HTMLElement | null,
  lines: SVGGElement | null,
): void {
  const canvas = host?.querySelector("canvas");
  if (!drawn || !wanted || !canvas || !lines) return;
  const { x, y } = new Plane(wanted).toPixel(new Plane(drawn).fromPixel({ x: 0, y: 0 }));
  const [across, down] = wanted.scale.map((scale, i) => scale / drawn.scale[i]);
  const transform = drawn === wanted ? "" : `matrix(${across}, 0, 0, ${down}, ${x}, ${y})`;
  const visibility = isSame(drawn.axes, wanted.axes) ? "" : "hidden";
  Object.assign(canvas.style, { width: `${drawn.width}px`, height: `${drawn.height}px`, transform, visibility });
  Object.assign(lines.style, { transform, visibility });
}
