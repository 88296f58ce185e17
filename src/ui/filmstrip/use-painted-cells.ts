import { useEffect, useRef, useState, type RefCallback } from "react";
import { messageOf } from "../../problem/input-error.ts";
import { resizeCanvas } from "../../render/backend.ts";
import type { Frame, Run } from "../../render/frame.ts";
import { Painter } from "../../render/renderer.ts";
import { isCancellation } from "../../workers/worker-handle.ts";
import { registerPlate } from "../scene/canvas-host.ts";
import { drawAnnotations } from "../scene/draw-annotations.ts";
import { useBackend } from "../state/backend.ts";

/** Waits out a burst of edits, since each new strip starts a new painter. */
const SETTLE_MILLISECONDS = 60;

/** Paints one frame into each cell, in order, with one cloud. A cell holds a `.plate` with a canvas, and `.annotations`. */
export function usePaintedCells(
  run: Run,
  frames: readonly Frame[],
): { cellRef: (index: number) => RefCallback<HTMLElement>; note: string | null } {
  const backend = useBackend((state) => state.backend);
  const cells = useRef<(HTMLElement | null)[]>([]);
  const [note, setNote] = useState<string | null>(null);

  useEffect(() => {
    if (!backend || frames.some(({ view }) => view.width < 1 || view.height < 1)) return;
    let painter: Painter | undefined;
    const paintAll = async (): Promise<void> => {
      painter = new Painter(backend);
      for (const [i, frame] of frames.entries()) {
        const trouble = await paintCell(painter, run, frame, cells.current[i]);
        setNote(trouble ? "Euler's steps are too coarse here. The stage offers a fix." : null);
      }
    };
    const setBusy = (busy: boolean): void => {
      for (const cell of cells.current) cell?.querySelector(".plate")?.setAttribute("aria-busy", String(busy));
    };
    const fail = (error: unknown): void => {
      if (isCancellation(error)) return;
      setNote(messageOf(error));
      setBusy(false);
    };
    setBusy(true);
    const timer = setTimeout(
      () =>
        paintAll()
          .catch(fail)
          .finally(() => painter?.dispose()),
      SETTLE_MILLISECONDS,
    );
    return () => {
      clearTimeout(timer);
      painter?.dispose();
    };
  }, [backend, run, frames]);

  return { cellRef: (index) => (cell) => void (cells.current[index] = cell), note };
}

async function paintCell(painter: Painter, run: Run, frame: Frame, cell: HTMLElement | null): Promise<boolean> {
  const [plate, canvas, lines] = [
    cell?.querySelector<HTMLElement>(".plate"),
    cell?.querySelector("canvas"),
    cell?.querySelector<SVGGElement>(".annotations"),
  ];
  if (!plate || !canvas || !lines) return false;
  const picture = await painter.paint(run, frame, {
    onDrawn(drawn) {
      resizeCanvas(canvas, drawn.width, drawn.height);
      canvas.getContext("2d")?.drawImage(drawn, 0, 0);
    },
  });
  drawAnnotations(lines, picture);
  registerPlate(plate, picture);
  plate.ariaBusy = "false";
  return picture.trouble !== null;
}
