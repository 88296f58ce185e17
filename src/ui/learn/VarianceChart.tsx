import { scaleLinear } from "d3";
import { useState, type ReactNode } from "react";
import { blockNamed } from "../../math/learning/terms/aim.ts";
import { largest, sum } from "../../math/linalg/vector.ts";
import type { VarianceAim } from "../../math/objective.ts";
import { changeAim, moveAim } from "../../problem/edits/aims.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Figures } from "../analysis/analysis-worker.ts";
import { useFigures } from "../analysis/SharedAnalyses.tsx";
import { Chart } from "../charts/Chart.tsx";
import type { Series } from "../charts/series.ts";
import type { Scale } from "../charts/SeriesMarks.tsx";
import { useDrag } from "../controls/use-drag.ts";
import { translate } from "../scene/Handle.tsx";
import { useDocument } from "../state/document.ts";
import { useAllowed } from "../state/lesson.ts";
import { fieldText } from "../text/format.ts";

/** The room above the curve and the aim, and the least value that a drag gives, as factors on the top of the scale. */
const SCALE = { headroom: 1.25, least: 0.01 };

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
  const highest = largest([aim.value, ...(series?.points.map(({ y }) => y) ?? [])]);
  const [, wanted] = scaleLinear([0, SCALE.headroom * highest], [0, 1])
    .nice(3)
    .domain();
  // A scale that changed during a drag would take the handle away from the pointer.
  const [top, setTop] = useState(wanted);
  const isHeld = useDocument(({ draft }) => draft);
  if (!isHeld && top !== wanted) setTop(wanted);
  if (!series) return <div aria-busy />;
  return (
    <Chart
      title={aim.block === undefined ? "Variance" : `Variance of ${aim.block}`}
      series={[series]}
      top={top}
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
      return changeAim(index, { value: rounded(Math.max(y.invert(to.y), SCALE.least * y.domain()[1])) })(
        moved(problem),
      );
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
