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
  /** The picture's pixels, as a PNG data URL. */
  readonly address: string;
}

interface FigurePictures {
  /** The pictures finished so far for the current jobs. Pictures of earlier jobs are never included. */
  readonly pictures: readonly FigurePicture[];
  /** From 0 to 1. */
  readonly progress: number;
  readonly error?: string;
}

/** The delay before rendering starts, so that it does not restart at every keystroke while the user types a size. */
const DEBOUNCE_MILLISECONDS = 150;
const NO_PICTURES: readonly FigurePicture[] = [];

/** Renders the jobs in order, with a separate renderer that is disposed of when the jobs change. */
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
