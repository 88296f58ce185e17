import { useId, useLayoutEffect, useMemo, useRef, type ReactNode } from "react";
import type { Vector } from "../../math/linalg/vector.ts";
import { horizonOf } from "../../math/model.ts";
import type { Frame, Run, Viewport } from "../../render/frame.ts";
import { particlesInCell } from "../filmstrip/Strip.tsx";
import { viewportOf, type Size } from "../geometry/camera.ts";
import { Plane } from "../geometry/plane.ts";
import { ticksOver } from "../scene/Axes.tsx";
import { drawAnnotations } from "../scene/draw-annotations.ts";
import { translate } from "../scene/Handle.tsx";
import { legendItems } from "../scene/legend-items.tsx";
import { SceneContext, type Scene } from "../scene/scene.ts";
import { Scenery } from "../scene/Scenery.tsx";
import { useSubject, type Subject } from "../scene/use-frame-settings.ts";
import { useComparing } from "../state/document.ts";
import { useSlotName } from "../state/run.ts";
import { fieldText } from "../text/format.ts";
import { cssColour, paletteFor } from "../theme/palette.ts";
import type { Theme } from "../theme/theme.ts";
import { FigureSheet, layOutFigure, PlotAxes, type FigureLabels } from "./FigureParts.tsx";
import { useFigurePictures, type FigurePicture } from "./use-figure-pictures.ts";

interface PictureFigureProps {
  /** One time gives the stage, and several the filmstrip. */
  readonly times: Vector;
  readonly size: Size;
  readonly labels: FigureLabels;
  readonly legend: boolean;
  readonly theme: Theme;
  /** Gets how far the pictures are, from 0 to 1, and what the user should know about them. */
  readonly onStatus: (status: { progress: number; error?: string; warning?: string }) => void;
}

/** In CSS pixels: between plots, and the caption above each. */
const [GAP, CAPTION] = [8, 14];

/** A stands beside B on the stage, and in the row above it in a filmstrip. */
function gridFor(subjects: number, times: number): { columns: number; rows: number } {
  if (times === 1) return { columns: subjects, rows: 1 };
  const columns = subjects > 1 || times <= 3 ? times : Math.ceil(Math.sqrt(times));
  return { columns, rows: Math.ceil((subjects * times) / columns) };
}

/** The pictures to draw, each of this size. They stay the same while only the labels change. */
function useJobs(
  times: Vector,
  { width, height, pixelRatio }: Size,
  theme: Theme,
): { viewport: Viewport; jobs: { run: Run; frame: Frame }[] } {
  const { run: runA } = useSubject("pinned");
  const { run: runB, camera, axes, layers, particles } = useSubject("current");
  const comparing = useComparing();
  const small = times.length > 1;
  const viewport = useMemo(
    () => viewportOf(camera, axes, { width, height, pixelRatio }),
    [camera, axes, width, height, pixelRatio],
  );
  const jobs = useMemo(
    () =>
      (comparing ? [runA, runB] : [runB]).flatMap((run) =>
        times.map((time) => ({
          run,
          frame: {
            ...{ viewport, layers, fine: true, particles: small ? particlesInCell(particles, viewport) : particles },
            time: Math.min(time, horizonOf(run.problem.protocol)),
            palette: paletteFor(theme, run.problem.target.components.length),
          },
        })),
      ),
    [comparing, runA, runB, times, viewport, layers, particles, small, theme],
  );
  return { viewport, jobs };
}

export function PictureFigure({ times, size, labels, legend, theme, onStatus }: PictureFigureProps): ReactNode {
  const [a, b] = [useSubject("pinned"), useSubject("current")];
  const names = [useSlotName("pinned"), useSlotName("current")].map((name) => name.replace(/ · (pinned|editing)$/, ""));
  const comparing = useComparing();
  const subjects = comparing ? [a, b] : [b];
  const { camera, axes, layers } = b;
  const small = times.length > 1;
  const sceneOf = ({ problem }: Subject, plane: Plane): Scene => {
    const palette = paletteFor(theme, problem.target.components.length);
    return {
      problem,
      plane,
      layers,
      palette,
      colours: palette.components.map(cssColour),
      editable: false,
      small,
      figure: true,
    };
  };

  const layout = layOutFigure(
    size,
    labels,
    legend ? legendItems(sceneOf(b, new Plane(viewportOf(camera, axes, size)))) : [],
  );
  const { columns, rows } = gridFor(subjects.length, times.length);
  const width = Math.max((layout.plots.width + GAP) / columns - GAP, 1);
  const height = Math.max((layout.plots.height + GAP) / rows - GAP - CAPTION, 1);
  const { viewport, jobs } = useJobs(times, { ...size, width, height }, theme);
  const { pictures, progress, error } = useFigurePictures(jobs);
  const coarse = pictures.find(({ picture }) => picture.warning)?.picture.warning?.integrator;
  useLayoutEffect(
    () =>
      onStatus({
        progress,
        error,
        warning: coarse && `${coarse}'s steps are too coarse here. The stage offers a fix.`,
      }),
    [onStatus, progress, error, coarse],
  );

  const plane = new Plane(viewport);
  const ticks = ticksOver(plane, small ? 45 : 80);
  // Numbers at the very edge would run into those of the next plot.
  const [across, up] = [ticks.columns.filter(({ at }) => at > 5 && at < width - 5), ticks.rows];
  return (
    <FigureSheet size={size} labels={labels} layout={layout} busy={progress < 1 && !error}>
      {jobs.map(({ frame }, n) => {
        const [column, row, subject] = [n % columns, Math.floor(n / columns), Math.floor(n / times.length)];
        const corner = {
          x: layout.plots.x + column * (width + GAP),
          y: layout.plots.y + CAPTION + row * (height + GAP + CAPTION),
        };
        return (
          <g key={n} transform={translate(corner)}>
            <Plot scene={sceneOf(subjects[subject], plane)} drawn={pictures[n]} />
            <PlotAxes box={viewport} columns={across} rows={up} numbered={[n + columns >= jobs.length, column === 0]} />
            <text
              y={-4}
            >{`${comparing ? `${small ? names[subject][0] : names[subject]}, ` : ""}t = ${fieldText(frame.time, 3)}`}</text>
          </g>
        );
      })}
    </FigureSheet>
  );
}

function Plot({ scene, drawn }: { readonly scene: Scene; readonly drawn?: FigurePicture }): ReactNode {
  const { width, height } = scene.plane.viewport;
  const lines = useRef<SVGGElement>(null);
  const id = `plot${useId().replace(/\W/g, "")}`;
  useLayoutEffect(() => {
    if (lines.current && drawn) drawAnnotations(lines.current, drawn.picture);
  }, [drawn]);
  return (
    <g clipPath={`url(#${id})`} className={scene.small ? "small" : undefined}>
      <clipPath id={id}>
        <rect width={width} height={height} />
      </clipPath>
      {drawn && <image xlinkHref={drawn.address} width={width} height={height} preserveAspectRatio="none" />}
      {drawn && <g ref={lines} className="annotations" />}
      <SceneContext value={scene}>
        <Scenery />
      </SceneContext>
    </g>
  );
}
