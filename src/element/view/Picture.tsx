import { useEffect, useMemo, useRef, type ReactNode } from "react";
import { horizonOf } from "../../math/model.ts";
import { messageOf } from "../../problem/input-error.ts";
import { cpuBackendOn } from "../../render/cpu/cpu-engine.ts";
import CpuWorker from "../../render/cpu/cpu.worker.ts?worker&inline";
import { runOf } from "../../render/frame.ts";
import { useSize } from "../../ui/foundation/controls/layout.ts";
import { viewportOf } from "../../ui/foundation/geometry/camera.ts";
import { Plane } from "../../ui/foundation/geometry/plane.ts";
import { useClock } from "../../ui/foundation/state/clock.ts";
import { useDocument, useTimeScale } from "../../ui/foundation/state/document.ts";
import { useView } from "../../ui/foundation/state/view.ts";
import { Axes } from "../../ui/views/scene/Axes.tsx";
import { registerPicture } from "../../ui/views/scene/canvas-host.ts";
import { Dots } from "../../ui/views/scene/Dots.tsx";
import { drawAnnotations } from "../../ui/views/scene/draw-annotations.ts";
import { coloursOf, SceneContext, useScene, type Scene } from "../../ui/views/scene/scene.ts";
import { Scenery } from "../../ui/views/scene/Scenery.tsx";
import { FrameLoop } from "../../ui/views/stage/frame-loop.ts";
import { WorkerHandle } from "../../workers/worker-handle.ts";
import { useSettings } from "./state.ts";

const backend = cpuBackendOn(() => new WorkerHandle(new CpuWorker()));
/** Limits on the canvas's pixel ratio and total number of pixels. More pixels would be slow and barely sharper. */
const MOST_PIXELS = { ratio: 2, count: 1.2e6 };

/**
 * The stage, without the lab's tools and analyses. If the host page supplies points, they are drawn instead of the
 * particles.
 */
export function Picture({ onError }: { readonly onError: (message: string) => void }): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const canvasHost = useRef<HTMLDivElement>(null);
  const annotations = useRef<SVGGElement>(null);
  const loop = useRef<FrameLoop>(null);
  const size = useSize(svg);
  const { problem, draft } = useDocument();
  const { camera, axes, layers: chosen } = useView();
  const { controls, theme, points, isOnScreen } = useSettings();
  const times = useTimeScale();
  const hasPoints = points !== undefined;
  const layers = useMemo(() => ({ ...chosen, particles: !hasPoints }), [chosen, hasPoints]);
  const run = useMemo(() => runOf(problem), [problem]);
  const plane = useMemo(() => {
    const affordable = Math.max(1, Math.sqrt(MOST_PIXELS.count / (size.width * size.height)));
    return new Plane(
      viewportOf(camera, axes, { ...size, pixelRatio: Math.min(size.pixelRatio, MOST_PIXELS.ratio, affordable) }),
    );
  }, [camera, axes, size]);
  const scene = useMemo(
    (): Scene => ({ problem, plane, layers, ...coloursOf(problem, theme), editable: controls === "all", small: false }),
    [problem, plane, layers, theme, controls],
  );
  const hasRoom = size.width >= 1 && size.height >= 1;

  // The render worker runs only while the element is on the screen, so a hidden element uses no processor time or
  // memory.
  useEffect(() => {
    const host = canvasHost.current;
    if (!isOnScreen || !host) return;
    const started = new FrameLoop(backend, {
      onPicture(picture, _, { canvas }) {
        if (canvas && canvas.parentNode !== host) host.replaceChildren(canvas);
        if (annotations.current) drawAnnotations(annotations.current, picture);
        registerPicture(host, picture);
        host.classList.remove("stale");
        if (picture.warning?.kind === "unstable")
          onError(
            `${picture.warning.integrator}'s steps are too coarse to draw particles. Raise simulation.steps in the problem.`,
          );
      },
      onSlow: () => host.classList.add("stale"),
      onError: (error) => onError(messageOf(error)),
      onIdle: () => (host.ariaBusy = "false"),
    });
    loop.current = started;
    return () => started.dispose();
  }, [isOnScreen, onError]);

  useEffect(() => {
    if (!isOnScreen || !hasRoom) return;
    const request = (): void => {
      const { time, direction } = useClock.getState();
      const { palette, layers, plane, problem } = scene;
      const frame = { viewport: plane.viewport, layers, palette, particles: problem.simulation.particles, time };
      if (canvasHost.current) canvasHost.current.ariaBusy = "true";
      loop.current?.request({
        run,
        frame: { ...frame, time: Math.min(time, horizonOf(problem.protocol)) },
        draft,
        playing: direction !== 0,
      });
    };
    request();
    return useClock.subscribe(request);
  }, [isOnScreen, hasRoom, run, scene, draft]);

  return (
    <div className="picture">
      <div ref={canvasHost} className="canvas-host" aria-busy />
      <svg
        ref={svg}
        className="overlay"
        role={scene.editable ? "group" : "img"}
        aria-label={problem.description ?? problem.name ?? "A bridge"}
      >
        <SceneContext value={scene}>
          {hasRoom && <Axes {...{ plane, times }} names={problem.coordinates} />}
          <g ref={annotations} className="annotations" />
          {hasRoom && points && <HostPoints points={points} />}
          {hasRoom && <Scenery />}
        </SceneContext>
      </svg>
    </div>
  );
}

function HostPoints({ points }: { readonly points: Float64Array }): ReactNode {
  const { plane } = useScene();
  // A one-dimensional problem is plotted against time, so its points are drawn at the clock's current time.
  const time = useClock(({ time }) => (plane.viewport.axes[0].length === 1 ? time : 0));
  return <Dots slices={[{ x: points }]} plane={plane} horizon={time} />;
}
