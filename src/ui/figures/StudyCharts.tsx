import { useMemo, type ReactNode } from "react";
import type { Study } from "../../math/checks/study.ts";
import { dimensionOf } from "../../math/model.ts";
import { blocksOf } from "../../problem/edits/blocks.ts";
import type { Question } from "../analysis/analysis-queue.ts";
import { useAnalysis } from "../analysis/use-analysis.ts";
import { Chart } from "../charts/Chart.tsx";
import { modeErrorSeries, varianceSeries } from "../charts/study-series.ts";
import { Term } from "../controls/Term.tsx";
import { useWork } from "../state/document.ts";
import { useBridgeProblem, useSimulation } from "../state/run.ts";

/** As many as the paper runs. They are the first of the stage's own. */
const PARTICLES = 1024;
const REST_MILLISECONDS = 400;

/** Particles against the closed form, for a problem with blocks or more than two dimensions. */
export function StudyCharts(): ReactNode {
  const problem = useWork((work) => work.problem);
  const bridgeProblem = useBridgeProblem("current");
  const simulation = useSimulation();
  const blocks = blocksOf(problem);
  const { blocks: named } = problem;
  const question = useMemo((): Question<Study | null> | null => {
    if (!named && dimensionOf(bridgeProblem) <= 2) return null;
    const sizes = blocksOf({ ...bridgeProblem, blocks: named }).map(({ size }) => size);
    return { problem: bridgeProblem, ask: (analyst) => analyst.study({ ...simulation, particles: PARTICLES }, sizes) };
  }, [bridgeProblem, simulation, named]);
  const { result, error, stale } = useAnalysis(question, REST_MILLISECONDS);
  if (!question) return null;
  return (
    <div className="section" aria-busy={stale}>
      {result?.exactVariances[0].length === blocks.length ? (
        <>
          <Chart
            title="Block variances"
            heading={<Term name="blockVariance" />}
            series={varianceSeries(
              result,
              blocks.map(({ name }) => name),
            )}
            linked
          />
          <Chart
            title="Mode-weight error"
            heading={<Term name="modeError" />}
            xName="N"
            xTicks={result.modeErrors.map(({ count }) => count)}
            errorName="halfBand"
            series={modeErrorSeries(result)}
          />
        </>
      ) : (
        <p className="note">
          {stale
            ? "Moving 1,024 particles for the block variances…"
            : (error ?? "Euler is unstable here, so there are no particles to measure.")}
        </p>
      )}
    </div>
  );
}
