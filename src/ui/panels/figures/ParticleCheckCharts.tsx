import { useMemo, type ReactNode } from "react";
import type { ParticleCheck } from "../../../math/checks/particle-check.ts";
import { integratorNamed } from "../../../math/integrators/index.ts";
import { blocksOf, dimensionOf } from "../../../math/model.ts";
import { Term } from "../../foundation/controls/Term.tsx";
import { useDocument } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSimulation } from "../../foundation/state/run.ts";
import type { AnalysisRequest } from "../../services/analysis/analysis-queue.ts";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { modeErrorSeries, varianceSeries } from "../../views/charts/particle-check-series.ts";
import { ReleaseRule } from "../../views/charts/Rule.tsx";

/** The paper's number of particles. They are the first of those on the stage. */
const PARTICLES = 1024;
const THROTTLE_MILLISECONDS = 400;

/** Particles against the closed form, for a problem with blocks or more than two dimensions. */
export function ParticleCheckCharts(): ReactNode {
  const problem = useDocument((state) => state.problem);
  const bridgeProblem = useBridgeProblem("current");
  const simulation = useSimulation();
  const blocks = blocksOf(problem);
  const { blocks: named } = problem;
  const request = useMemo((): AnalysisRequest<ParticleCheck | null> | null => {
    if (named.length === 0 && dimensionOf(bridgeProblem) <= 2) return null;
    const sizes = blocksOf({ ...bridgeProblem, blocks: named }).map(({ size }) => size);
    return {
      label: "Checking the particles",
      problem: bridgeProblem,
      ask: (worker) => worker.particleCheck({ ...simulation, particles: PARTICLES }, sizes),
    };
  }, [bridgeProblem, simulation, named]);
  const { result, error, stale } = useAnalysis(request, THROTTLE_MILLISECONDS);
  if (!request) return null;
  return (
    <div className="section" aria-busy={stale}>
      {result?.exactVariances[0].length === blocks.length ? (
        <>
          <Chart
            title="Block variances"
            stale={stale}
            heading={<Term name="blockVariance" />}
            series={varianceSeries(
              result,
              blocks.map(({ name }) => name),
            )}
            linked
          >
            {(x, y) => named && <ReleaseRule x={x} y={y} />}
          </Chart>
          <Chart
            title="Mode-weight error"
            stale={stale}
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
            : (error ??
              `${integratorNamed(simulation.integrator).label} is unstable here, so there are no particles to measure.`)}
        </p>
      )}
    </div>
  );
}
