import { useEffect, useRef, type PointerEvent, type ReactNode } from "react";
import { formatCsv, type Cell } from "../../../formats/text/csv.ts";
import { dataTimeOf, type DataClock } from "../../../problem/data-clock.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { useSize } from "../../foundation/controls/layout.ts";
import { Term } from "../../foundation/controls/Term.tsx";
import { pointerPlace } from "../../foundation/controls/use-drag.ts";
import { followTime, pause, seek } from "../../foundation/state/clock.ts";
import { currentProblem, useTimeScale } from "../../foundation/state/document.ts";
import { useShell } from "../../foundation/state/shell.ts";
import { fieldText } from "../../foundation/text/format.ts";
import { entryOf, type Entry, type TermName } from "../../foundation/text/glossary.ts";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { download, fileName, pageName } from "../../services/files/download.ts";
import { exportFigure, type ChartData } from "./figure-request.ts";
import type { Series } from "./series.ts";
import {
  horizontalScale,
  SeriesKey,
  SeriesMarks,
  ticksAlong,
  ticksOn,
  valueScale,
  type Scale,
} from "./SeriesMarks.tsx";

interface ChartProps extends ChartData {
  /** A glossary term to show above the chart instead of the title, with its explanation. */
  readonly term?: TermName | Entry;
  /** Whether the chart marks the current time, and sets the time when it is clicked or dragged. */
  readonly linked?: boolean;
  /** Whether newer data is being computed. The chart is then faded, and cannot be saved. */
  readonly stale?: boolean;
  readonly errorName?: string;
  readonly height?: number;
  /** Returns the rows of the saved CSV file. By default the file holds the series. */
  readonly table?: () => readonly (readonly Cell[])[];
  /** The name used for the saved CSV file. The default is the title. */
  readonly tableName?: string;
  /** Draws handles above the series. */
  readonly children?: (x: Scale, y: Scale) => ReactNode;
}

const MARGIN = { left: 38, right: 10, top: 8, bottom: 20 };
const KEY_ROW = 15;
/** If the horizontal axis's name has more characters than this, it is put on its own row below the axis. */
const LONGEST_NAME_BESIDE = 6;

export function Chart(props: ChartProps): ReactNode {
  const { title, term, series, xTicks, top, logFrom, fromZero, linked, stale = false, children } = props;
  // Without `xName`, the horizontal axis is time, in the open problem's units. The page that reproduces the paper does
  // not show the open problem, so its charts use plain t.
  const scale = useTimeScale();
  const times = useShell(({ page }) => page === "lab") && !props.xName ? scale : undefined;
  const xName = props.xName ?? times?.name ?? "t";
  const {
    height = 104,
    errorName,
    table = () => seriesTable(series, props.xName ?? "t", errorName, times && currentProblem().dataUnits?.time),
  } = props;
  const svg = useRef<SVGSVGElement>(null);
  const { width } = useSize(svg);
  const nameBelow = xName.length > LONGEST_NAME_BESIDE;
  const bottom = height + (nameBelow ? KEY_ROW : 0);
  const x = horizontalScale(
    series,
    [MARGIN.left, width - MARGIN.right - (nameBelow ? 8 : 6 * xName.length + 8)],
    xTicks,
  );
  const y = valueScale(series, [height - MARGIN.bottom, MARGIN.top], { top, logFrom, fromZero });
  const keys = layOutKeys(series.length > 1 ? series.filter(({ unlisted }) => !unlisted) : [], width);
  const scrub = (event: PointerEvent): void => {
    if (!linked || event.buttons !== 1) return;
    pause();
    seek(x.invert(pointerPlace(event).x));
  };
  const saveFigure = (): void =>
    exportFigure({
      kind: "chart",
      chart: { title, series, xName: times ? undefined : xName, xTicks, top, logFrom, fromZero },
    });

  return (
    <figure className="chart">
      <figcaption>
        {term ? <Term entry={entryOf(term)} /> : title}
        <Button className="quiet" aria-label={`Save ${title} as a figure`} disabled={stale} onClick={saveFigure}>
          Figure
        </Button>
        <Button
          className="quiet"
          aria-label={`Save ${title} as CSV`}
          disabled={stale}
          onClick={() =>
            download(
              fileName(".csv", `${pageName().slice(0, 30)} ${props.tableName ?? title}`),
              formatCsv(table()),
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
        role={children ? "group" : "img"}
        aria-label={`${title} against ${xName}`}
        height={bottom + KEY_ROW * ((keys.at(-1)?.row ?? -1) + 1)}
        onPointerDown={scrub}
        onPointerMove={scrub}
      >
        <title>{title}</title>
        <g className="chart-axes">
          {ticksOn(y, 3).map((tick) => (
            <g key={tick} transform={`translate(0 ${y(tick)})`}>
              <line x1={MARGIN.left} x2={x.range()[1]} />
              <text x={MARGIN.left - 5} dy="0.32em" textAnchor="end">
                {fieldText(tick)}
              </text>
            </g>
          ))}
          {ticksAlong(x, 60, xTicks, times).map(({ at, text }) => (
            <text key={text} x={at} y={height - 6} textAnchor="middle">
              {text}
            </text>
          ))}
          <text x={width - 2} y={bottom - 6} textAnchor="end" fontStyle="italic">
            {xName}
          </text>
        </g>
        <SeriesMarks series={series} x={x} y={y} />
        {keys.map(({ of, at, row }) => (
          <g key={of.name} className="chart-axes" transform={`translate(${at} ${bottom + KEY_ROW * row + 7})`}>
            <SeriesKey of={of} />
            <text x={18} dy="0.32em">
              {of.name}
            </text>
          </g>
        ))}
        {linked && <Playhead x={x} top={MARGIN.top} bottom={height - MARGIN.bottom} />}
        {width > 0 && children?.(x, y)}
      </svg>
    </figure>
  );
}

/** Flows the legend's entries into rows, by an estimate of each one's width. */
function layOutKeys(series: readonly Series[], width: number): { of: Series; at: number; row: number }[] {
  let next = MARGIN.left;
  let row = 0;
  return series.map((of) => {
    const length = 28 + 5.8 * of.name.length + 2.5 * of.name.replace(/[^A-Z]|^./g, "").length;
    if (next > MARGIN.left && next + length > width + 10) [next, row] = [MARGIN.left, row + 1];
    next += length;
    return { of, at: next - length, row };
  });
}

/** A vertical line at the current time. It is moved directly in the DOM, to avoid a React render on every frame. */
export function Playhead({ x, top, bottom }: Readonly<{ x: Scale; top: number; bottom: number }>): ReactNode {
  const line = useRef<SVGLineElement>(null);
  useEffect(() => followTime((time) => line.current?.setAttribute("transform", `translate(${x(time)})`)), [x]);
  return <line ref={line} className="playhead" y1={top} y2={bottom} />;
}

/** One row per point, in the long form that plotting libraries take. */
function seriesTable(
  series: readonly Series[],
  xName: string,
  errorName = "standardError",
  clock?: DataClock,
): Cell[][] {
  const own = (time: number): Cell[] => (clock ? [dataTimeOf(clock, time)] : []);
  const rows = series.flatMap(({ name, points }) =>
    points.map(({ x, y, error }) => [name, x, y, error ?? null, ...own(x)]),
  );
  return [["series", xName, "value", errorName, ...(clock ? ["dataTime"] : [])], ...rows];
}
