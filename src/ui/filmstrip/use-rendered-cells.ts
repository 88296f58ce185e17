import { useEffect, useRef, useState, type RefCallback } from "react";
import type { StabilityWarning } from "../../math/particles/integrator.ts";
import { messageOf } from "../../problem/input-error.ts";
import { resizeCanvas } from "../../render/backend.ts";
import type { Frame, Run } from "../../render/frame.ts";
import { Renderer } from "../../render/renderer.ts";
import { isCancellation } from "../../workers/worker-handle.ts";
import { expectRun, registerPicture } from "../scene/canvas-host.ts";
import { drawAnnotations } from "../scene/draw-annotations.ts";
import { useBackend } from "../state/backend.ts";

/** Waits out a burst of edits, since each new strip starts a new renderer. */
const DEBOUNCE_MILLISECONDS = 60;

/** Renders one frame into each cell, in order. A cell holds a `.canvas-host` with a canvas, and `.annotations`. */
export function useRenderedCells(
  run: Run,
  frames: readonly Frame[],
): { cellRef: (index: number) => RefCallback<HTMLElement>; note: string | null } {
  const backend = useBackend((state) => state.backend);
  const cells = useRef<(HTMLElement | null)[]>([]);
  const [note, setNote] = useState<string | null>(null);

  useEffect(() => {
    if (!backend || frames.some(({ viewport }) => viewport.width < 1 || viewport.height < 1)) return;
    let renderer: Renderer | undefined;
    const renderAll = async (): Promise<void> => {
      renderer = new Renderer(backend);
      for (const [i, frame] of frames.entries()) {
        const warning = await renderCell(renderer, run, frame, cells.current[i]);
        setNote(warning && `${warning.integrator}'s steps are too coarse here. The stage offers a fix.`);
      }
    };
    const hosts = cells.current.flatMap((cell) => cell?.querySelector(".canvas-host") ?? []);
    const setBusy = (busy: boolean): void => {
      for (const host of hosts) host.ariaBusy = String(busy);
    };
    const fail = (error: unknown): void => {
      if (isCancellation(error)) return;
      setNote(messageOf(error));
      setBusy(false);
    };
    setBusy(true);
    for (const host of hosts) {
      expectRun(host, run);
      host.classList.add("stale");
    }
    const timer = setTimeout(
      () =>
        renderAll()
          .catch(fail)
          .finally(() => renderer?.dispose()),
      DEBOUNCE_MILLISECONDS,
    );
    return () => {
      clearTimeout(timer);
      renderer?.dispose();
    };
  }, [backend, run, frames]);

  return { cellRef: (index) => (cell) => void (cells.current[index] = cell), note };
}

async function renderCell(
  renderer: Renderer,
  run: Run,
  frame: Frame,
  cell: HTMLElement | null,
): Promise<StabilityWarning | null> {
  const [host, canvas, lines] = [
    cell?.querySelector<HTMLElement>(".canvas-host"),
    cell?.querySelector("canvas"),
    cell?.querySelector<SVGGElement>(".annotations"),
  ];
  if (!host || !canvas || !lines) return null;
  const picture = await renderer.render(run, frame, {
    onDrawn(drawn) {
      resizeCanvas(canvas, drawn.width, drawn.height);
      canvas.getContext("2d")?.drawImage(drawn, 0, 0);
    },
  });
  drawAnnotations(lines, picture);
  registerPicture(host, picture);
  host.ariaBusy = "false";
  host.classList.remove("stale");
  return picture.warning;
}
