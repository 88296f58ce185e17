import type { ReactNode } from "react";
import type { Problem } from "../../../problem/problem.ts";
import { LEARNING } from "../../foundation/text/learning-glossary.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { lossSeries, protocolSeries } from "../../views/charts/learning-series.ts";
import type { RunRecord } from "./progress.ts";
import { routeTermsOf } from "./RunSummary.tsx";

const HEIGHT = 84;
/** A chart that hugged smaller losses would make a slope out of nothing. */
const NEGLIGIBLE = 0.001;
const PER_STEP = { xName: "step", fromZero: false, height: HEIGHT };

/** The losses step by step, and with a corridor, the protocol in the paper's terms. */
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
