import { useCallback, useRef, useState, type RefCallback } from "react";
import { messageOf } from "../../../problem/input-error.ts";
import { isLarge } from "../../../problem/limits.ts";
import { showRaster, type Backend } from "../../../render/backend.ts";
import { drawsBackend } from "../../../render/cpu/cpu-backend.ts";
import type { Frame, Run } from "../../../render/frame.ts";
import { Renderer, type Picture, type RenderOptions } from "../../../render/renderer.ts";
import { delay, untilAborted } from "../../../workers/newest-request.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";
import { useBackend } from "../../foundation/state/backend.ts";
import { asJob } from "../../foundation/state/jobs.ts";
import { useNewestTask } from "../../foundation/state/use-newest-task.ts";
import { EXACT_DRAWS_NOTE } from "../../foundation/text/glossary.ts";
import { registerPicture } from "../scene/canvas-host.ts";
import { drawAnnotations } from "../scene/draw-annotations.ts";

/**
 * The delay before rendering starts. Each rendering creates a new renderer, so a burst of edits should cause only one.
 */
const DEBOUNCE_MILLISECONDS = 60;

/**
 * Renders one frame into each cell, in order. A cell must contain a `.canvas-host` with a canvas, and `.annotations`. A
 * large problem first shows samples of the exact marginal, which are quick. They remain if the user cancels the
 * computation of the paths.
 */
export function useRenderedCells(
  run: Run,
  frames: readonly Frame[],
): { cellRef: (index: number) => RefCallback<HTMLElement>; note: string | null } {
  const backend = useBackend((state) => state.backend);
  const cells = useRef<(HTMLElement | null)[]>([]);
  const [note, setNote] = useState<string | null>(null);

  const renderStrip = useCallback(
    async (outdated: AbortSignal) => {
      if (!backend || frames.some(({ viewport }) => viewport.width < 1 || viewport.height < 1)) return;
      const renderAll = (on: Backend, label: string): Promise<void> =>
        asJob(label, async (stop, report) => {
          const renderer = new Renderer(on);
          for (const signal of [stop, outdated]) signal.addEventListener("abort", () => renderer.dispose());
          try {
            for (const [i, frame] of frames.entries()) {
              const onProgress = (share: number): void => report((i + share) / frames.length);
              const { warning } = (await renderCell(renderer, run, frame, cells.current[i], onProgress)) ?? {};
              if (warning)
                setNote(`${warning.integrator}'s steps are too coarse here. Switch to the stage, which offers a fix.`);
              else if (on === drawsBackend) setNote(EXACT_DRAWS_NOTE);
              else if (i === frames.length - 1) setNote(null);
              onProgress(1);
            }
          } finally {
            renderer.dispose();
          }
        });
      const hosts = cells.current.flatMap((cell) => cell?.querySelector(".canvas-host") ?? []);
      for (const host of hosts) {
        host.ariaBusy = "true";
        host.classList.add("stale");
      }
      try {
        await untilAborted(delay(DEBOUNCE_MILLISECONDS), outdated);
        if (isLarge(run.problem)) await renderAll(drawsBackend, "Drawing the filmstrip");
        outdated.throwIfAborted();
        await renderAll(backend, "Moving the filmstrip's particles");
      } catch (error) {
        if (!isCancellation(error)) setNote(messageOf(error));
        else if (!outdated.aborted && hosts.some((host) => host.classList.contains("stale")))
          setNote("Drawing was stopped, so the faded pictures are out of date. Edit the problem to draw them again.");
      }
      if (!outdated.aborted) for (const host of hosts) host.ariaBusy = "false";
    },
    [backend, run, frames],
  );
  useNewestTask(renderStrip);

  return { cellRef: (index) => (cell) => void (cells.current[index] = cell), note };
}

async function renderCell(
  renderer: Renderer,
  run: Run,
  frame: Frame,
  cell: HTMLElement | null,
  onProgress: RenderOptions["onProgress"],
): Promise<Picture | null> {
  const host = cell?.querySelector<HTMLElement>(".canvas-host");
  const canvas = cell?.querySelector("canvas");
  const lines = cell?.querySelector<SVGGElement>(".annotations");
  if (!host || !canvas || !lines) return null;
  const picture = await renderer.render(run, frame, { onProgress });
  showRaster(canvas, await renderer.readPixels());
  drawAnnotations(lines, picture);
  registerPicture(host, picture);
  host.classList.remove("stale");
  return picture;
}
