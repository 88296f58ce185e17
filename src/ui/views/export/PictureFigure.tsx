import { useLayoutEffect, useMemo, type ReactNode } from "react";
import type { Rows } from "../../../math/linalg/vector.ts";
import type { Problem } from "../../../problem/problem.ts";
import { cameraAround, viewportOf, type Camera } from "../../foundation/geometry/camera.ts";
import { useComparing } from "../../foundation/state/document.ts";
import { useCaptionSuffix } from "../../foundation/state/run.ts";
import { useSubject, type Subject } from "../scene/use-frame-settings.ts";
import { layOutSheet, pictureJobs, PictureSheet, type SheetContents } from "./PictureSheet.tsx";
import { useFigurePictures, type PictureJob } from "./use-figure-pictures.ts";

interface PictureFigureProps extends Pick<SheetContents, "times" | "size" | "labels" | "legend" | "theme"> {
  /** Whether the figure is fitted to the whole scene. Otherwise it shows the same region as the stage. */
  readonly whole: boolean;
  /** Called with the progress of the rendering, from 0 to 1, and any error or warning. */
  readonly onStatus: (status: { progress: number; error?: string; warning?: string }) => void;
}

/** The pictures to render. The list is memoised, so that editing a label does not render them again. */
function useJobs(
  [{ run: runA }, { run: runB, axes, layers, particles }]: readonly Subject[],
  { times, camera, theme, size: { pixelRatio } }: SheetContents,
  { width, height }: { readonly width: number; readonly height: number },
): PictureJob[] {
  const comparing = useComparing();
  return useMemo(() => {
    const viewport = viewportOf(camera, axes, { width, height, pixelRatio });
    return pictureJobs(comparing ? [runA, runB] : [runB], { layers, particles }, times, viewport, theme);
  }, [comparing, runA, runB, times, camera, axes, width, height, pixelRatio, layers, particles, theme]);
}

const useFittedCamera = (a: Problem, b: Problem, axes: Rows): Camera =>
  useMemo(() => cameraAround([a, b], axes), [a, b, axes]);

/** A figure of the stage or the filmstrip, for the problem that is open in the lab. */
export function PictureFigure({ whole, onStatus, ...look }: PictureFigureProps): ReactNode {
  const a = useSubject("pinned");
  const b = useSubject("current");
  const subjects = useComparing() ? [a, b] : [b];
  const distinctions = [useCaptionSuffix("pinned"), useCaptionSuffix("current")].slice(-subjects.length);
  const fitted = useFittedCamera(subjects[0].problem, b.problem, b.axes);
  const contents = { ...look, subjects, distinctions, camera: whole ? fitted : b.camera };
  const sheet = layOutSheet(contents);
  const jobs = useJobs([a, b], contents, sheet.cells[0]);
  const { pictures, progress, error } = useFigurePictures(jobs);
  const coarse = pictures.find(({ picture }) => picture.warning)?.picture.warning?.integrator;
  useLayoutEffect(
    () =>
      onStatus({
        progress,
        error,
        warning: coarse && `${coarse}'s steps are too coarse here. The warning on the stage offers a fix.`,
      }),
    [onStatus, progress, error, coarse],
  );
  return <PictureSheet {...{ ...sheet, contents, jobs, pictures }} busy={progress < 1 && !error} />;
}
