import { useEffect, useState } from "react";
import { messageOf } from "../../problem/input-error.ts";
import { resizeCanvas } from "../../render/backend.ts";
import type { Frame, Run } from "../../render/frame.ts";
import { Renderer, type Picture } from "../../render/renderer.ts";
import { useBackend } from "../state/backend.ts";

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
const NONE = { pictures: [], progress: 0 };

/** Renders the jobs in order, on a renderer of their own, which ends when they change. */
export function useFigurePictures(jobs: readonly PictureJob[]): FigurePictures {
  const backend = useBackend((state) => state.backend);
  const [done, setDone] = useState<FigurePictures & { jobs: readonly PictureJob[] }>();
  useEffect(() => {
    if (!backend) return;
    let renderer: Renderer | undefined;
    const controller = new AbortController();
    const pictures: FigurePicture[] = [];
    const report = (share: number, error?: string): void => {
      if (!controller.signal.aborted)
        setDone({ jobs, pictures: [...pictures], progress: (pictures.length + share) / jobs.length, error });
    };
    const renderAll = async (): Promise<void> => {
      renderer = new Renderer(backend);
      const copy = document.createElement("canvas");
      for (const { run, frame } of jobs) {
        const picture = await renderer.render(run, frame, {
          signal: controller.signal,
          onProgress: report,
          onDrawn(drawn) {
            resizeCanvas(copy, drawn.width, drawn.height);
            copy.getContext("2d")?.drawImage(drawn, 0, 0);
          },
        });
        pictures.push({ picture, address: copy.toDataURL() });
        report(0);
      }
    };
    const start = (): void =>
      void renderAll()
        .catch((error: unknown) => report(0, messageOf(error)))
        .finally(() => renderer?.dispose());
    const timer = setTimeout(start, DEBOUNCE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      controller.abort();
      renderer?.dispose();
    };
  }, [backend, jobs]);
  return done?.jobs === jobs ? done : NONE;
}
