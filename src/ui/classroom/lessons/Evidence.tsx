/** The charts that a lesson's step can put beside the stage. */

import { useRef, type ComponentType, type ReactNode } from "react";
import { largest, smallest } from "../../../math/linalg/vector.ts";
import { blockSizes, blockSums } from "../../../math/metrics/branching.ts";
import { MOST_PARTICLES } from "../../../math/metrics/final-variance.ts";
import { numberOf } from "../../../math/metrics/metric.ts";
import type { Step } from "../../../teaching/lesson.ts";
import { useSize } from "../../foundation/controls/layout.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSimulation } from "../../foundation/state/run.ts";
import { fieldText, fixed } from "../../foundation/text/format.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";
import { SamplerChart } from "../../panels/diffusion/SamplerChart.tsx";
import { Chart } from "../../views/charts/Chart.tsx";
import { ReleaseRule, Rule } from "../../views/charts/Rule.tsx";
import type { Series } from "../../views/charts/series.ts";
import "./evidence.css";

interface ChartProps {
  readonly step: Step;
  readonly height: number;
}

const THROTTLE_MILLISECONDS = 200;
/** The heights, in pixels, of a chart's title and of the extra row that a legend or a long axis name needs. */
const AROUND_CHART = { title: 26, row: 15 };
const COUNTS = [64, 256, 1024, 4096, MOST_PARTICLES];
const STEPS = [4, 8, 16, 32, 64, 128];
/** The half-width of the noise band in standard errors, the same as in the Accuracy tab. */
const BAND = 3;

const CHARTS: Record<NonNullable<Step["chart"]>, ComponentType<ChartProps>> = {
  blockVariance: BlockVariance,
  samplingNoise: SamplingNoise,
  pathError: PathError,
  sampleError: ({ step, height }) => (
    <SamplerChart
      height={height - 2 * AROUND_CHART.row}
      goal={step.goals?.find(({ figure }) => figure === "sampleError")?.below}
    />
  ),
};

export default function Evidence({ step }: { readonly step: Step }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(holder);
  const Shown = step.chart && CHARTS[step.chart];
  return (
    <div className="evidence">
      <div ref={holder}>
        {Shown && width > 0 && <Shown step={step} height={Math.min(height - AROUND_CHART.title, width)} />}
      </div>
    </div>
  );
}

const Missing = ({ stale, why }: { readonly stale: boolean; readonly why: string }): ReactNode => (
  <p className="placeholder" aria-busy={stale}>
    {stale ? "Computing…" : why}
  </p>
);

/** Charts the variance over time of the first block of coordinates that has a branching time. */
function BlockVariance({ height }: ChartProps): ReactNode {
  const { result, stale } = useMetrics().current;
  const blocks = useProblem((problem) => problem.blocks);
  const { block, value } = result?.readings.find((each) => each.metric === "branchingTime" && !each.whyAbsent) ?? {};
  const index = blocks.findIndex(({ name }) => name === block);
  if (!result || !value || index < 0) return <Missing stale={stale} why="No block of this problem branches." />;
  const points = result.curves.map(({ time, variances }) => ({
    x: time,
    y: blockSums(variances, blockSizes(blocks))[index],
  }));
  const time = numberOf(value);
  const half = points[points.length - 1].y / 2;
  const series: Series[] = [
    { name: "variance", unlisted: true, points },
    { name: "branching time", unlisted: true, style: "dots", tone: 1, points: [{ x: time, y: half }] },
  ];
  return (
    <Chart title={`Variance of “${block}”: it branches at ${fixed(time, 2)}`} {...{ series, stale, height }}>
      {(x, y) => (
        <>
          <Rule {...{ x, y }} level={half} label="half of final variance" />
          <ReleaseRule {...{ x, y }} />
        </>
      )}
    </Chart>
  );
}

/** Charts the final variance of the first coordinate, as measured on the first 64, 256, … and all of the particles. */
function SamplingNoise({ height }: ChartProps): ReactNode {
  const problem = useBridgeProblem("current");
  const simulation = useSimulation();
  const name = useProblem((each) => each.coordinates?.[0] ?? "x");
  const { result, stale, error } = useAnalysis(
    () => {
      const most = Math.min(simulation.particles, MOST_PARTICLES);
      const counts = [...COUNTS.filter((count) => count < most), most];
      return { label: "Drawing the chart", problem, ask: (worker) => worker.variancesByCount(simulation, counts) };
    },
    [problem, simulation],
    THROTTLE_MILLISECONDS,
  );
  if (!result) return <Missing stale={stale} why={error ?? "The simulation is unstable. Use more steps."} />;
  const [{ exact, standardError, count }] = result;
  const band = COUNTS.flatMap((n) => [n, 2 * n]).slice(0, -1);
  const series: Series[] = [
    {
      name: "exact",
      unlisted: true,
      tone: 3,
      points: band.map((x) => ({ x, y: exact, error: BAND * standardError * Math.sqrt(count / x) })),
    },
    {
      name: "measured",
      unlisted: true,
      style: "beads",
      points: result.map((each) => ({ x: each.count, y: each.measured })),
    },
  ];
  return (
    <Chart
      title={`Variance in ${name} at the end`}
      xName="particles"
      xTicks={COUNTS}
      errorName="halfBand"
      fromZero={false}
      height={height - AROUND_CHART.row}
      {...{ series, stale }}
    >
      {(x, y) => <Rule {...{ x, y }} level={exact} label="exact" />}
    </Chart>
  );
}

/**
 * Charts the path error against the number of steps. The line for Heun's method appears only once that method is
 * selected, so that a lesson can first ask the student to predict it.
 */
function PathError({ step: { goals = [] }, height }: ChartProps): ReactNode {
  const problem = useBridgeProblem("current");
  const { integrator, steps } = useSimulation();
  const { result, stale, error } = useAnalysis(
    () => ({
      label: "Drawing the chart",
      problem,
      ask: (worker) => worker.pathErrors([...STEPS, steps]),
    }),
    [problem, steps],
    THROTTLE_MILLISECONDS,
  );
  if (!result) return <Missing stale={stale} why={error ?? "The path error cannot be computed for this problem."} />;
  const lineOf = (name: string, errors: readonly number[], tone: number): Series => ({
    ...{ name, tone, style: "beads" },
    points: STEPS.map((x, n) => ({ x, y: errors[n] })),
  });
  const series = [lineOf("Euler", result.euler, 0), ...(integrator === "heun" ? [lineOf("Heun", result.heun, 2)] : [])];
  const powers = series.flatMap(({ points }) => points.map(({ y }) => Math.log10(Math.max(y, 1e-12))));
  const now = result[integrator === "heun" ? "heun" : "euler"][STEPS.length];
  const goal = goals.find(({ figure }) => figure === "pathError")?.below;
  return (
    <Chart
      title={series.length > 1 ? "Path error" : "Path error of Euler's method"}
      xName="steps"
      xTicks={STEPS}
      logFrom={10 ** Math.floor(smallest(powers))}
      top={10 ** (Math.floor(largest(powers)) + 1)}
      height={height - (series.length > 1 ? AROUND_CHART.row : 0)}
      {...{ series, stale }}
    >
      {(x, y) => (
        <>
          {goal !== undefined && <Rule {...{ x, y }} level={goal} label="goal" />}
          <Rule {...{ x, y }} at={steps} label={`${steps} steps${stale ? "" : `: ${fieldText(now, 2)}`}`} />
        </>
      )}
    </Chart>
  );
}
