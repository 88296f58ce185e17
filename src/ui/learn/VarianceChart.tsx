import { useState, type ReactNode } from "react";
import { blockNamed } from "../../math/learning/terms/aim.ts";
import { largest, sum } from "../../math/linalg/vector.ts";
import type { VarianceAim } from "../../math/objective.ts";
import { changeAim, moveAim } from "../../problem/edits/aims.ts";
import { isSame, type Problem } from "../../problem/problem.ts";
import type { Figures } from "../analysis/analysis-worker.ts";
import { useFigures } from "../analysis/SharedAnalyses.tsx";
import { Chart } from "../charts/Chart.tsx";
import { pointAt, type Series } from "../charts/series.ts";
import type { Scale } from "../charts/SeriesMarks.tsx";
import { useDrag } from "../controls/use-drag.ts";
import { translate } from "../scene/Handle.tsx";
import { useDocument } from "../state/document.ts";
import { useAllowed } from "../state/lesson.ts";
import { fieldText } from "../text/format.ts";

/** The scale reaches at least this factor beyond the aim, so that it can be dragged either way. */
const ROOM = 2;

export function varianceSeries({ curves }: Figures, problem: Problem, block?: string): Series {
  const { first, size } = blockNamed(problem, block);
  const points = curves.map(({ time, variances }) => ({ x: time, y: sum(variances.slice(first, first + size)) }));
  return { name: "variance", points };
}

interface VarianceChartProps {
  readonly problem: Problem;
  readonly aim: VarianceAim;
  readonly index: number;
}

/** The variance over time, with the aim as a handle on it. */
export function VarianceChart({ problem, aim, index }: VarianceChartProps): ReactNode {
  const { result } = useFigures().current;
  const series = result && varianceSeries(result, problem, aim.block);
  const heights = series?.points.map(({ y }) => y) ?? [];
  const near = series ? pointAt(series, aim.time).y : aim.value;
  // The term is in log V, so the scale is logarithmic, between powers of ten.
  const wanted = {
    logFrom: 10 ** Math.floor(Math.log10(Math.min(aim.value / ROOM, near > 0 ? near : Infinity))),
    top: 10 ** Math.ceil(Math.log10(largest([ROOM * aim.value, ...heights]))),
  };
  // A scale that changed during a drag would take the handle away from the pointer.
  const [scale, setScale] = useState(wanted);
  const isHeld = useDocument(({ draft }) => draft);
  if (!isHeld && !isSame(scale, wanted)) setScale(wanted);
  if (!series) return <div aria-busy />;
  return (
    <Chart
      title={aim.block === undefined ? "Variance" : `Variance of ${aim.block}`}
      series={[series]}
      {...scale}
      height={140}
    >
      {(x, y) => <Ring {...{ aim, index, x, y }} />}
    </Chart>
  );
}

function Ring({
  aim: { time, value },
  index,
  x,
  y,
}: Omit<VarianceChartProps, "problem"> & { x: Scale; y: Scale }): ReactNode {
  const at = { x: x(time), y: y(value) };
  const rounded = (number: number): number => Number(number.toPrecision(3));
  const behaviour = useDrag({
    at,
    move: (to) => (problem) => {
      const moved = to.x === at.x ? changeAim(index, { time }) : moveAim(index, rounded(x.invert(to.x)));
      return changeAim(index, { value: rounded(y.invert(to.y)) })(moved(problem));
    },
  });
  const held = useAllowed()("corridor") && {
    className: "aim handle",
    role: "button",
    "aria-roledescription": "handle",
    "aria-label": `Aim ${index + 1}, a variance of ${fieldText(value)} at t = ${fieldText(time)}`,
    tabIndex: 0,
    ...behaviour,
  };
  return (
    <g className="aim" transform={translate(at)} {...held}>
      <circle className="reach" r={13} fill="none" />
      <circle r={6} />
    </g>
  );
}
