import type { ReactNode } from "react";
import type { Problem } from "../../../problem/problem.ts";
import { LEARNING } from "../../foundation/text/learning-glossary.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { lossSeries, protocolSeries } from "../../views/charts/learning-series.ts";
import type { RunRecord } from "./progress.ts";
import { routeTermsOf } from "./RunSummary.tsx";

const HEIGHT = 84;
/**
 * If every loss is below this value, the axis still reaches it. Zooming in further would make tiny changes look large.
 */
const NEGLIGIBLE = 0.001;
const PER_STEP = { xName: "step", fromZero: false, height: HEIGHT };

/**
 * Charts of the losses at each learning step. With a corridor, it also charts the paper's two parameters: each guide
 * point's offset from the midline, and the stiffness across the corridor.
 */
export function LearningCharts({
  problem,
  run: { history },
}: {
  readonly problem: Problem;
  readonly run: RunRecord;
}): ReactNode {
  const terms = routeTermsOf(problem);
  const { corridor } = problem.objective;
  const steps = corridor && protocolSeries(problem.protocol, corridor, problem.objective.plane);
  return (
    <div className="section">
      {history.length > 1 && terms.length > 0 && (
        <Chart
          title="Loss"
          term={terms[0].metric}
          series={lossSeries(
            history,
            terms.map(({ key }) => key),
          )}
          top={history.every((losses) => terms.every(({ key }) => losses[key] < NEGLIGIBLE)) ? NEGLIGIBLE : undefined}
          {...PER_STEP}
        />
      )}
      {history.length > 1 && (
        <Chart title="Total loss" term={LEARNING.totalLoss} series={lossSeries(history, ["total"])} {...PER_STEP} />
      )}
      {steps && (
        <>
          <Chart title="Offset" term={LEARNING.offset} series={[steps.offsets]} linked height={HEIGHT} />
          <Chart
            title="Stiffness across"
            term={LEARNING.transverse}
            series={[steps.stiffness]}
            linked
            height={HEIGHT}
          />
        </>
      )}
    </div>
  );
}
