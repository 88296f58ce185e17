import type { ReactNode } from "react";
import { useProblem } from "../../foundation/state/document.ts";
import { useView } from "../../foundation/state/view.ts";
import { fieldText } from "../../foundation/text/format.ts";
import { GLOSSARY } from "../../foundation/text/glossary.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { CURVES, seriesOf } from "../../views/charts/curves.ts";
import { SeriesMarks, valueScale, type Scale } from "../../views/charts/SeriesMarks.tsx";

interface TrackCurveProps {
  readonly x: Scale;
  readonly height: number;
}

/** Draws the chosen curve over time, and labels it with the value at the top of its vertical scale. */
export default function TrackCurve({ x, height }: TrackCurveProps): ReactNode {
  const curve = useView((view) => view.curve);
  const { current, pinned } = useMetrics();
  const isGuided = useProblem(({ simulation }) => simulation.guidance !== undefined);
  const series = seriesOf(curve, current.result, pinned.result);
  const y = valueScale(series, [height - 2, 6], CURVES[curve]);
  const absent = current.stale ? "Computing…" : current.result && CURVES[curve].absent;
  return (
    <>
      <g className={staleClass(current.stale || pinned.stale)}>
        <SeriesMarks series={series} x={x} y={y} />
      </g>
      <text className="chart-axes curve-name" x={x(0) + 8} y={15}>
        {series.length > 0 && <tspan>{`${GLOSSARY[curve].label}${isGuided ? " without guidance" : ""}, up to `}</tspan>}
        {series.length > 0 ? fieldText(y.domain()[1]) : absent}
      </text>
    </>
  );
}
