import { extent, scaleLinear, scaleLog } from "d3";
import { useEffect, useRef, type PointerEvent, type ReactNode } from "react";
import { formatCsv } from "../../formats/text/csv.ts";
import { staleClass } from "../analysis/use-analysis.ts";
import { Button } from "../controls/Button.tsx";
import { pointerPlace } from "../controls/use-drag.ts";
import { useSize } from "../controls/use-size.ts";
import { download, fileName } from "../files/download.ts";
import { standaloneSvg } from "../files/standalone-svg.ts";
import { followTime, pause, seek } from "../state/clock.ts";
import { currentProblem } from "../state/document.ts";
import { fieldText } from "../text/format.ts";
import type { Series } from "./series.ts";
import { SeriesMarks, valueScale, type Scale } from "./SeriesMarks.tsx";

interface ChartProps {
  readonly title: string;
  /** Stands in for the title above the chart. */
  readonly heading?: ReactNode;
  readonly series: readonly Series[];
  /** Names the horizontal axis. */
  readonly xName?: string;
  /** Marks these values, on a logarithmic axis. */
  readonly xTicks?: readonly number[];
  /** Shows the playhead, and lets a press set the time. */
  readonly linked?: boolean;
  /** Whether newer series are on their way. These are then faded, and cannot be saved. */
  readonly stale?: boolean;
  readonly top?: number;
  readonly fromZero?: boolean;
  readonly errorName?: string;
  readonly height?: number;
}

const MARGIN = { left: 38, right: 10, top: 8, bottom: 20 };
const KEY_ROW = 15;

export function Chart({
  title,
  heading,
  series,
  xName = "t",
  xTicks,
  linked,
  stale = false,
  top,
  fromZero,
  errorName,
  height = 104,
}: ChartProps): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const { width } = useSize(svg);
  const [left = 0, right = 1] = extent(series.flatMap(({ points }) => points.map((point) => point.x)));
  const x = (xTicks ? scaleLog() : scaleLinear())
    .domain([left, right])
    .range([MARGIN.left, width - MARGIN.right - 6 * xName.length - 8]);
  const y = valueScale(series, [height - MARGIN.bottom, MARGIN.top], top, fromZero);
  const keys = layOutKeys(series.length > 1 ? series.filter(({ unlisted }) => !unlisted) : [], width);
  const scrub = (event: PointerEvent): void => {
    if (!linked || event.buttons !== 1) return;
    pause();
    seek(x.invert(pointerPlace(event).x));
  };
  const saveSvg = (): void =>
    void (svg.current && download(fileName(".svg", title), standaloneSvg(svg.current, title), "image/svg+xml"));

  return (
    <figure className="chart">
      <figcaption>
        {heading ?? title}
        <Button className="quiet" aria-label={`Save ${title} as SVG`} disabled={stale} onClick={saveSvg}>
          SVG
        </Button>
        <Button
          className="quiet"
          aria-label={`Save ${title} as CSV`}
          disabled={stale}
          onClick={() =>
            download(
              fileName(".csv", `${currentProblem().name ?? ""} ${title}`),
              seriesCsv(series, xName, errorName),
              "text/csv",
            )
          }
        >
          CSV
        </Button>
      </figcaption>
      <svg
        ref={svg}
        className={staleClass(stale)}
        role="img"
        aria-label={`${title} against ${xName}`}
        height={height + KEY_ROW * ((keys.at(-1)?.row ?? -1) + 1)}
        onPointerDown={scrub}
        onPointerMove={scrub}
      >
        <title>{title}</title>
        <g className="chart-axes">
          {y.ticks(3).map((tick) => (
            <g key={tick} transform={`translate(0 ${y(tick)})`}>
              <line x1={MARGIN.left} x2={x(right)} />
              <text x={MARGIN.left - 5} dy="0.32em" textAnchor="end">
                {fieldText(tick)}
              </text>
            </g>
          ))}
          {(xTicks ?? x.ticks(Math.max(width / 60, 3))).map((tick) => (
            <text key={tick} x={x(tick)} y={height - 6} textAnchor="middle">
              {fieldText(tick)}
            </text>
          ))}
          <text x={width - 2} y={height - 6} textAnchor="end" fontStyle="italic">
            {xName}
          </text>
        </g>
        <SeriesMarks series={series} x={x} y={y} />
        {keys.map(({ of, at, row }) => (
          <g key={of.name} className="chart-axes" transform={`translate(${at} ${height + KEY_ROW * row + 7})`}>
            <SeriesMarks
              series={[
                {
                  ...of,
                  points: (of.style === "dots" ? [7] : [0, 14]).map((px) => ({
                    x: px,
                    y: 0,
                    error: of.style === "band" ? 4 : 0,
                  })),
                },
              ]}
              x={scaleLinear()}
              y={scaleLinear()}
            />
            <text x={18} dy="0.32em">
              {of.name}
            </text>
          </g>
        ))}
        {linked && <Playhead x={x} top={MARGIN.top} bottom={height - MARGIN.bottom} />}
      </svg>
    </figure>
  );
}

/** Flows the legend's entries into rows, by an estimate of each one's width. */
function layOutKeys(series: readonly Series[], width: number): { of: Series; at: number; row: number }[] {
  let [next, row] = [MARGIN.left, 0];
  return series.map((of) => {
    const length = 28 + 5.8 * of.name.length;
    if (next > MARGIN.left && next + length > width + 10) [next, row] = [MARGIN.left, row + 1];
    next += length;
    return { of, at: next - length, row };
  });
}

/** A line at the present time, moved outside React. */
export function Playhead({
  x,
  top,
  bottom,
}: {
  readonly x: Scale;
  readonly top: number;
  readonly bottom: number;
}): ReactNode {
  const line = useRef<SVGLineElement>(null);
  useEffect(() => followTime((time) => line.current?.setAttribute("transform", `translate(${x(time)})`)), [x]);
  return <line ref={line} className="playhead" y1={top} y2={bottom} />;
}

/** One row per point, in the long form that plotting libraries take. */
function seriesCsv(series: readonly Series[], xName: string, errorName = "standardError"): string {
  const rows = series.flatMap(({ name, points }) => points.map(({ x, y, error }) => [name, x, y, error ?? null]));
  return formatCsv([["series", xName, "value", errorName], ...rows]);
}
