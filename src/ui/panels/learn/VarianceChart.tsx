import { useState, type ReactNode } from "react";
import { blockNamed } from "../../../math/learning/terms/aim.ts";
import { largest, sum } from "../../../math/linalg/vector.ts";
import type { BranchingAim, VarianceAim } from "../../../math/objective.ts";
import { changeAim, moveAim } from "../../../problem/edits/aims.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import { useDrag } from "../../foundation/controls/use-drag.ts";
import { useDocument, useTimeScale } from "../../foundation/state/document.ts";
import { useAllowed } from "../../foundation/state/lesson.ts";
import { fieldText } from "../../foundation/text/format.ts";
import type { Metrics } from "../../services/analysis/analysis-worker.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { Chart } from "../../views/charts/Chart.tsx";
import { pointAt, type Series } from "../../views/charts/series.ts";
import type { Scale } from "../../views/charts/SeriesMarks.tsx";
import { translate } from "../../views/scene/Handle.tsx";

/** The axis extends at least this factor above and below the aim's value, so that the aim can be dragged either way. */
const MARGIN_FACTOR = 2;

export function varianceSeries({ curves }: Metrics, problem: Problem, block?: string): Series {
  const { first, size } = blockNamed(problem, block);
  const points = curves.map(({ time, variances }) => ({ x: time, y: sum(variances.slice(first, first + size)) }));
  return { name: "variance", points };
}

interface VarianceChartProps {
  readonly problem: Problem;
  readonly aim: VarianceAim | BranchingAim;
  readonly index: number;
}

/**
 * A chart of the variance over time, on which the aim is a draggable handle. The handle of a branching aim moves only
 * in time, and stays at half the final variance.
 */
export function VarianceChart({ problem, aim, index }: VarianceChartProps): ReactNode {
  const { current, pinned } = useMetrics();
  const [now, before] = [current, pinned].map(({ result }) => result && varianceSeries(result, problem, aim.block));
  const heights = now?.points.map(({ y }) => y) ?? [];
  const value = aim.kind === "variance" ? aim.value : (heights.at(-1) ?? 1) / 2;
  const reached = (now && pointAt(now, aim.time).y) || value;
  // The loss of a variance aim compares logarithms of the variance, so the axis is logarithmic and ends at powers of
  // ten.
  const wanted =
    aim.kind === "variance"
      ? {
          logFrom: 10 ** Math.floor(Math.log10(Math.min(value / MARGIN_FACTOR, reached))),
          top: 10 ** Math.ceil(Math.log10(largest([MARGIN_FACTOR * value, ...heights]))),
        }
      : {};
  // Freeze the scale during a drag, or the handle would move away from the pointer.
  const [scale, setScale] = useState(wanted);
  const isHeld = useDocument(({ draft }) => draft);
  if (!isHeld && !isSame(scale, wanted)) setScale(wanted);
  if (!now) return current.error ? <p className="note">{current.error}</p> : <div aria-busy />;
  return (
    <Chart
      title={aim.block === undefined ? "Variance" : `Variance of ${aim.block}`}
      series={
        before
          ? [
              { ...before, name: "A", dashed: true },
              { ...now, name: "B" },
            ]
          : [now]
      }
      {...scale}
      height={140}
    >
      {(x, y) => <Ring {...{ aim, index, value, x, y }} />}
    </Chart>
  );
}

interface RingProps extends Omit<VarianceChartProps, "problem"> {
  readonly value: number;
  readonly x: Scale;
  readonly y: Scale;
}

function Ring({ aim: { kind, time }, index, value, x, y }: RingProps): ReactNode {
  const { textOf } = useTimeScale();
  const at = { x: x(time), y: y(value) };
  const rounded = (number: number): number => Number(number.toPrecision(3));
  const behaviour = useDrag({
    at,
    move: (to) => (problem) => {
      const moved = moveAim(index, rounded(x.invert(to.x)))(problem);
      return kind === "variance" ? changeAim(index, { value: rounded(y.invert(to.y)) })(moved) : moved;
    },
  });
  const held = useAllowed()("corridor") && {
    className: "aim handle",

    "aria-label": `Aim ${index + 1}, a variance of ${fieldText(value)} at ${textOf(time)}`,

    ...behaviour,
  };
  return (
    <>
      {kind === "branching" && <line className="half-line" x1={x.range()[0]} x2={x.range()[1]} y1={at.y} y2={at.y} />}
      <g className="aim" transform={translate(at)} {...held}>
        <circle className="reach" r={13} fill="none" />
        <circle r={6} />
      </g>
    </>
  );
}
