/**
 * Lays out and draws a figure of the stage or the filmstrip. It reads none of the lab's state, so the command line can
 * use it too.
 */

import { useId, useLayoutEffect, useRef, type ReactNode } from "react";
import { largest, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf, mostEndings } from "../../../math/model.ts";
import { isTimePlot, type Run, type Viewport } from "../../../render/frame.ts";
import { viewportOf, type Camera, type Size } from "../../foundation/geometry/camera.ts";
import { Plane } from "../../foundation/geometry/plane.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import { paletteFor } from "../../foundation/theme/palette.ts";
import type { Theme } from "../../foundation/theme/theme.ts";
import { ticksOver } from "../scene/Axes.tsx";
import { drawAnnotations } from "../scene/draw-annotations.ts";
import { translate } from "../scene/Handle.tsx";
import { legendItems, type LegendItem } from "../scene/legend-items.tsx";
import { coloursOf, particlesInCell, SceneContext, type Scene } from "../scene/scene.ts";
import { Scenery } from "../scene/Scenery.tsx";
import { TextLines, textWidth, wrapText } from "../scene/TextLines.tsx";
import type { Subject } from "../scene/use-frame-settings.ts";
import { CAPTION_LINE, cellsFor, type Cell } from "./figure-grid.ts";
import { FigureSheet, layOutFigure, PlotAxes, type FigureLabels, type FigureLayout } from "./FigureParts.tsx";
import type { FigurePicture, PictureJob } from "./use-figure-pictures.ts";

export interface SheetContents {
  /** The problem to draw, or the two problems A and B of a comparison, which share their axes and layers. */
  readonly subjects: readonly Subject[];
  /** For each subject, the text that its caption adds to say how it differs from the other subject. */
  readonly distinctions: readonly string[];
  readonly camera: Camera;
  /** The times to draw. One time gives a figure of the stage, and several give a filmstrip. */
  readonly times: Vector;
  readonly size: Size;
  readonly labels: FigureLabels;
  readonly legend: boolean;
  readonly theme: Theme;
  /** Further marks in each plot, with their entry in the legend. */
  readonly overlay?: LegendItem & { readonly draw: (plane: Plane, time: number) => ReactNode };
}

interface SheetLayout {
  readonly layout: FigureLayout;
  /** The box of each plot, one per subject and time. All the boxes have the same size. */
  readonly cells: readonly Cell[];
  readonly captionOf: (subject: number, time: number, room: number) => string[];
}

/** A plot narrower than this many CSS pixels draws fewer particles, so that they do not merge into a blot. */
const MIN_WIDTH_FOR_ALL_PARTICLES = 300;
/** The aspect ratio of a plot against time. Its two axes have different units, so the scene does not fix its shape. */
const TIME_PLOT_SHAPE = [3, 2];

const sceneOf = ({ times, theme }: SheetContents, { problem, layers }: Subject, plane: Plane): Scene => ({
  ...{ problem, plane, layers, ...coloursOf(problem, theme) },
  editable: false,
  small: times.length > 1,
  figure: true,
});

export function layOutSheet(contents: SheetContents): SheetLayout {
  const { subjects, distinctions, camera, times, size, labels, legend, overlay } = contents;
  const [{ axes }] = subjects;
  const comparing = subjects.length > 1;
  const scenes = subjects.map((each) => sceneOf(contents, each, new Plane(viewportOf(camera, axes, size))));
  const layout = layOutFigure(size, labels, legend ? [...legendItems(scenes), ...(overlay ? [overlay] : [])] : []);
  /**
   * The lines of a plot's caption. A long name is truncated, so that the time and the difference between A and B always
   * fit.
   */
  const captionOf = (subject: number, time: number, room: number): string[] => {
    const { problem } = subjects[subject];
    const name = comparing ? `${[labels.nameA, labels.nameB][subject]}, ` : "";
    const rest = timeScaleOf(problem).textOf(Math.min(time, horizonOf(problem.protocol))) + distinctions[subject];
    return textWidth(name + rest) <= room
      ? [name + rest]
      : [...wrapText(name, room, 11, 2), ...wrapText(rest, room, 11, 3)];
  };
  const captionLines = (room: number): number =>
    largest(subjects.flatMap((_, n) => times.map((time) => captionOf(n, time, room).length)));
  const cells = cellsFor(
    subjects.length,
    times.length,
    layout.plots,
    isTimePlot(axes) ? TIME_PLOT_SHAPE : camera.span,
    captionLines,
  );
  return { layout, cells, captionOf };
}

/** The pictures to draw: for each run, one per time. */
export function pictureJobs(
  runs: readonly Run[],
  { layers, particles }: Pick<Subject, "layers" | "particles">,
  times: Vector,
  viewport: Viewport,
  theme: Theme,
): PictureJob[] {
  const isSmall = times.length > 1 || viewport.width < MIN_WIDTH_FOR_ALL_PARTICLES;
  return runs.flatMap((run) =>
    times.map((time) => ({
      run,
      frame: {
        ...{ viewport, layers, fine: true, particles: isSmall ? particlesInCell(particles, viewport) : particles },
        time: Math.min(time, horizonOf(run.problem.protocol)),
        palette: paletteFor(theme, mostEndings(run.problem)),
      },
    })),
  );
}

interface PictureSheetProps extends SheetLayout {
  readonly contents: SheetContents;
  readonly jobs: readonly PictureJob[];
  /** The pictures rendered so far, in the order of `jobs`. */
  readonly pictures: readonly FigurePicture[];
  readonly busy?: boolean;
}

export function PictureSheet({
  contents,
  layout,
  cells,
  captionOf,
  jobs,
  pictures,
  busy,
}: PictureSheetProps): ReactNode {
  const { subjects, times, size, labels, overlay } = contents;
  const { viewport } = jobs[0].frame;
  const plane = new Plane(viewport);
  const ticks = ticksOver(plane, times.length > 1 ? 45 : 80, timeScaleOf(subjects[subjects.length - 1].problem));
  // Numbers at the very edge would run into those of the next plot.
  const across = ticks.columns.filter(({ at }) => at > 5 && at < viewport.width - 5);
  return (
    <FigureSheet {...{ size, labels, layout, busy }}>
      {jobs.map(({ frame }, n) => {
        const cell = cells[n];
        const subject = Math.floor(n / times.length);
        const isLowest = !cells.some(({ column, row }) => column === cell.column && row > cell.row);
        const caption = captionOf(subject, frame.time, viewport.width);
        return (
          <g key={n} transform={translate(cell)}>
            <Plot scene={sceneOf(contents, subjects[subject], plane)} drawn={pictures[n]}>
              {overlay?.draw(plane, frame.time)}
            </Plot>
            <PlotAxes box={viewport} columns={across} rows={ticks.rows} numbered={[isLowest, cell.column === 0]} />
            <TextLines lines={caption} y={-4 - CAPTION_LINE * (caption.length - 1)} step={CAPTION_LINE} />
          </g>
        );
      })}
    </FigureSheet>
  );
}

function Plot({
  scene,
  drawn,
  children,
}: {
  readonly scene: Scene;
  readonly drawn?: FigurePicture;
  readonly children: ReactNode;
}): ReactNode {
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
      {children}
      <SceneContext value={scene}>
        <Scenery />
      </SceneContext>
    </g>
  );
}
