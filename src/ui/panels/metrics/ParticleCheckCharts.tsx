import type { ReactNode } from "react";
import { integratorNamed } from "../../../math/integrators/index.ts";
import { hasExactMarginal } from "../../../math/fields/guidance.ts";
import { blockSizes } from "../../../math/metrics/branching.ts";
import { blocksOf, dimensionOf } from "../../../math/model.ts";
import { useDocument } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSimulation } from "../../foundation/state/run.ts";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { modeErrorSeries, varianceSeries } from "../../views/charts/particle-check-series.ts";
import { ReleaseRule } from "../../views/charts/Rule.tsx";

/** The check uses the first 1,024 of the stage's particles, because the paper uses that many. */
const PARTICLES = 1024;
const THROTTLE_MILLISECONDS = 400;

/** Charts that compare the particles with the exact formulas, for a problem with blocks or more than two dimensions. */
export function ParticleCheckCharts(): ReactNode {
  const problem = useDocument((state) => state.problem);
  const bridgeProblem = useBridgeProblem("current");
  const simulation = useSimulation();
  const blocks = blocksOf(problem);
  const { blocks: named } = problem;
  const applies = (named.length > 0 || dimensionOf(problem) > 2) && hasExactMarginal(simulation.guidance);
  const { result, error, stale } = useAnalysis(
    () => {
      const sizes = blockSizes(blocksOf({ ...bridgeProblem, blocks: named }));
      const settings = { ...simulation, particles: PARTICLES };
      return applies
        ? {
            label: "Checking the particles",
            problem: bridgeProblem,
            ask: (worker) => worker.particleCheck(settings, sizes),
          }
        : null;
    },
    [applies, bridgeProblem, simulation, named],
    THROTTLE_MILLISECONDS,
  );
  if (!applies) return null;
  return (
    <div className="section" aria-busy={stale}>
      {result?.exactVariances[0].length === blocks.length ? (
        <>
          <Chart
            title="Block variances"
            stale={stale}
            term="blockVariance"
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
            term="modeError"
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
