import { interpolateRgb } from "d3";
import { useEffect, useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from "react";
import { clamp, largest, type Rows } from "../../../math/linalg/vector.ts";
import { fieldText } from "../text/format.ts";
import { themeColour } from "../theme/palette.ts";
import { useTheme } from "../theme/theme.ts";
import { arrowStep, pointerPlace } from "./use-drag.ts";
import "./heat-map.css";

interface HeatMapProps {
  readonly label: string;
  readonly rows: Rows;
  /** The index of the chosen entry, counted row after row. */
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
}

export function HeatMap({ label, rows, chosen, onChoose }: HeatMapProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme((state) => state.theme);
  const size = rows.length;
  const row = Math.floor(chosen / size);
  const column = chosen % size;
  const top = largest(rows.flat().map(Math.abs)) || 1;

  useEffect(() => {
    const paint = (): void => {
      const context = canvas.current?.getContext("2d");
      if (!context) return;
      const [positive, negative] = ["--accent", "--negative"].map((name) =>
        interpolateRgb(themeColour("--field"), themeColour(name)),
      );
      rows.forEach((entries, i) =>
        entries.forEach((entry, j) => {
          context.fillStyle = (entry < 0 ? negative : positive)(Math.abs(entry) / top);
          context.fillRect(j, i, 1, 1);
        }),
      );
    };
    // Paint in a later task. Reading the theme's colours forces a style recalculation, which would delay the edit.
    const timer = setTimeout(paint);
    return () => clearTimeout(timer);
  }, [rows, top, theme]);

  const choose = (i: number, j: number): void => onChoose(clamp(i, 0, size - 1) * size + clamp(j, 0, size - 1));
  const press = (event: PointerEvent<HTMLElement>): void => {
    const { x, y } = pointerPlace(event);
    const cell = event.currentTarget.offsetWidth / size;
    choose(Math.floor(y / cell), Math.floor(x / cell));
  };
  const step = (event: KeyboardEvent): void => {
    const move = arrowStep(event, 1);
    if (!move) return;
    event.preventDefault();
    choose(row + move.y, column + move.x);
  };
  const share = (cells: number): string => `${(100 * cells) / size}%`;

  return (
    <div className="heat-map">
      <div
        role="application"
        aria-label={`${label} heat map. Arrow keys choose an entry.`}
        tabIndex={0}
        onPointerDown={press}
        onKeyDown={step}
      >
        <canvas ref={canvas} width={size} height={size} />
        <i style={{ left: share(column), top: share(row), width: share(1), height: share(1) }} />
      </div>
      <div className="heat-key" aria-hidden>
        <span>{fieldText(top, 3)}</span>
        <span>0</span>
        <span>{fieldText(-top, 3)}</span>
      </div>
    </div>
  );
}
