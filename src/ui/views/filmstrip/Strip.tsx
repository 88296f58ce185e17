import { useMemo, useRef, type ReactNode } from "react";
import { range, type Vector } from "../../../math/linalg/vector.ts";
import { horizonOf } from "../../../math/model.ts";
import { useSize } from "../../foundation/controls/layout.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import { Axes } from "../scene/Axes.tsx";
import { particlesInCell, SceneContext } from "../scene/scene.ts";
import { Scenery } from "../scene/Scenery.tsx";
import { TextLines, wrapText } from "../scene/TextLines.tsx";
import { useFrameSettings, type Subject } from "../scene/use-frame-settings.ts";
import { useRenderedCells } from "./use-rendered-cells.ts";
import "./filmstrip.css";

/** The times of the paper's E1 figure, as fractions of the horizon. */
export const NINE_TIMES = [0, 0.12, 0.25, 0.38, 0.5, 0.62, 0.75, 0.88, 1];

/** The times for a comparison of A and B, as fractions of the horizon. Ten times fill two rows of five. */
export const TEN_TIMES = range(10).map((n) => (n + 1) / 10);

interface StripProps {
  readonly subject: Subject;
  readonly shares: Vector;
  readonly prefix: string;
  readonly columns: number;
  /**
   * This strip's index among `rows` strips. The strips' grid rows are interleaved, so that the pictures of A and B for
   * the same time are one above the other.
   */
  readonly row: number;
  readonly rows: number;
}

/** One protocol at several times, as cells of its parent's grid. */
export function Strip({ subject, shares, prefix, columns, row, rows }: StripProps): ReactNode {
  const firstCell = useRef<HTMLElement>(null);
  const { run } = subject;
  const size = useSize(firstCell);
  const { frameSettings, scene } = useFrameSettings(subject, size, { editable: false, small: true });
  const times = useMemo(() => timeScaleOf(subject.problem), [subject.problem]);
  const horizon = horizonOf(run.problem.protocol);
  const particles = particlesInCell(frameSettings.particles, size);
  const frames = useMemo(
    () => shares.map((share) => ({ ...frameSettings, particles, time: share * horizon })),
    [shares, frameSettings, particles, horizon],
  );
  const { cellRef, note } = useRenderedCells(run, frames);

  return frames.map(({ time }, i) => {
    const caption = `${prefix}${times.textOf(time)}`;
    const isLowest = row === rows - 1 && i + columns >= frames.length;
    const place = { gridColumn: (i % columns) + 1, gridRow: Math.floor(i / columns) * rows + row + 1 };
    return (
      <figure key={i} ref={i === 0 ? firstCell : undefined} className="cell" style={place}>
        <div ref={cellRef(i)} className="cell-body">
          <div className="canvas-host" aria-busy>
            <canvas />
          </div>
          <svg className="overlay" role="img" aria-label={`The cloud at ${caption}`}>
            {size.width >= 1 && size.height >= 1 && (
              <Axes plane={scene.plane} times={times} edges={[isLowest, i % columns === 0]} />
            )}
            <g className="annotations" />
            <SceneContext value={scene}>{size.width >= 1 && size.height >= 1 && <Scenery />}</SceneContext>
            <TextLines
              className="caption"
              lines={wrapText(caption, Math.max(size.width - 12, 60), 12.5, 3)}
              x={8}
              y={17}
              step={14}
            />
          </svg>
        </div>
        {i === 0 && note && <p className="stage-message warning">{note}</p>}
      </figure>
    );
  });
}
