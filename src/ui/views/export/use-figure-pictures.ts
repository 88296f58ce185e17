import { useMemo } from "react";
import { showRaster } from "../../../render/backend.ts";
import type { Frame, Run } from "../../../render/frame.ts";
import { Renderer, type Picture } from "../../../render/renderer.ts";
import { delay, untilAborted } from "../../../workers/newest-request.ts";
import { useBackend } from "../../foundation/state/backend.ts";
import { useNewestTask, type Task } from "../../foundation/state/use-newest-task.ts";

export interface PictureJob {
  readonly run: Run;
  readonly frame: Frame;
}

export interface FigurePicture {
  readonly picture: Picture;
  /** Its pixels, as a PNG. */
  readonly address: string;
}

interface FigurePictures {
  /** Those of these very jobs that are done. */
  readonly pictures: readonly FigurePicture[];
  /** From 0 to 1. */
  readonly progress: number;
  readonly error?: string;
}

/** Waits out the typing of a size. */
const DEBOUNCE_MILLISECONDS = 150;
const NO_PICTURES: readonly FigurePicture[] = [];

/** Renders the jobs in order, on a renderer of their own, which ends when they change. */
export function useFigurePictures(jobs: readonly PictureJob[]): FigurePictures {
  const backend = useBackend((state) => state.backend);
  const task = useMemo((): Task<readonly FigurePicture[]> | null => {
    if (!backend) return null;
    return async (signal, report) => {
      await untilAborted(delay(DEBOUNCE_MILLISECONDS), signal);
      const renderer = new Renderer(backend);
      signal.addEventListener("abort", () => renderer.dispose());
      const copy = document.createElement("canvas");
      let pictures = NO_PICTURES;
      const onProgress = (share: number): void => report((pictures.length + share) / jobs.length, pictures);
      for (const { run, frame } of jobs) {
        const picture = await renderer.render(run, frame, { signal, onProgress });
        showRaster(copy, await renderer.readPixels());
        pictures = [...pictures, { picture, address: copy.toDataURL() }];
        onProgress(0);
      }
      return pictures;
    };
  }, [backend, jobs]);
  const { result = NO_PICTURES, progress = 0, error } = useNewestTask(task);
  return { pictures: result, progress, error };
}
