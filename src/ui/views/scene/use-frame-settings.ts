import { useMemo } from "react";
import { mostEndings } from "../../../math/model.ts";
import { isSamplerName } from "../../../problem/diffusion.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Frame, Run } from "../../../render/frame.ts";
import { MAX_CANVAS_SIDE } from "../../../render/style.ts";
import { viewportOf, type Size } from "../../foundation/geometry/camera.ts";
import { Plane } from "../../foundation/geometry/plane.ts";
import { useBackend } from "../../foundation/state/backend.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { useRun, useSimulation, useSlotProblem, type Slot } from "../../foundation/state/run.ts";
import { useView, type Layer, type Part, type ViewState } from "../../foundation/state/view.ts";
import { useColours, usePalette } from "../../foundation/theme/palette.ts";
import type { Scene } from "./scene.ts";

/**
 * The problem that a picture shows, and the view of it. Each field must stay the same object until its value changes,
 * because the fields are compared by reference.
 */
export interface Subject extends Pick<ViewState, "camera" | "axes" | "layers"> {
  readonly problem: Problem;
  readonly run: Run;
  readonly particles: number;
}

/**
 * The extra layer that the stage shows while one of these parts is being edited, so that the edit's effect is visible.
 */
const SHOWN_WITH: Partial<Record<Part, Layer>> = { coupling: "plan", flow: "trails" };

/**
 * With at most this many sampler steps, each step is visible as a corner in a trail. The stage then shows trails while
 * the diffusion model's settings are open.
 */
const FEW_STEPS = 16;

export function useSubject(slot: Slot): Subject {
  const chosen = useView((view) => view.layers);
  const inLesson = useLesson() !== null;
  const hasFewSteps = useProblem(
    ({ simulation }) => isSamplerName(simulation.integrator) && simulation.steps <= FEW_STEPS,
  );
  const extra = useView(({ part, tab }) => {
    if (tab !== "edit") return undefined;
    return hasFewSteps && !inLesson && (part ?? "model") === "model" ? "trails" : part && SHOWN_WITH[part];
  });
  return {
    problem: useSlotProblem(slot),
    run: useRun(slot),
    particles: useSimulation().particles,
    camera: useView((view) => view.camera),
    axes: useView((view) => view.axes),
    layers: useMemo(() => (extra ? { ...chosen, [extra]: true } : chosen), [chosen, extra]),
  };
}

/**
 * The largest pixel ratio, and the largest number of pixels without a hardware GPU. More pixels would be slow and
 * barely sharper.
 */
const PIXELS = { ratio: 2, withoutGpu: 1.2e6 };

function pixelRatioFor({ width, height, pixelRatio }: Size, onHardware: boolean): number {
  const affordable = onHardware ? Infinity : Math.max(1, Math.sqrt(PIXELS.withoutGpu / (width * height)));
  return Math.min(pixelRatio, PIXELS.ratio, affordable, MAX_CANVAS_SIDE / Math.max(width, height));
}

/** All that a picture needs at a given size, apart from the time. */
export function useFrameSettings(
  subject: Subject,
  size: Size,
  { editable, small }: Pick<Scene, "editable" | "small">,
): { frameSettings: Omit<Frame, "time">; scene: Scene } {
  const { problem, camera, axes, layers, particles } = subject;
  const palette = usePalette(mostEndings(problem));
  const colours = useColours(mostEndings(problem));
  const onHardware = useBackend(({ backend }) => backend?.kind === "gpu");
  const viewport = useMemo(
    () => viewportOf(camera, axes, { ...size, pixelRatio: pixelRatioFor(size, onHardware) }),
    [camera, axes, size, onHardware],
  );
  const plane = useMemo(() => new Plane(viewport), [viewport]);
  return {
    frameSettings: useMemo(() => ({ viewport, layers, particles, palette }), [viewport, layers, particles, palette]),
    scene: useMemo(
      () => ({ problem, plane, layers, colours, palette, editable, small }),
      [problem, plane, layers, colours, palette, editable, small],
    ),
  };
}
