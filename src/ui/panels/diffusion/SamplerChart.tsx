import type { ReactNode } from "react";
import { SAMPLERS } from "../../../math/integrators/samplers.ts";
import { largest, smallest } from "../../../math/linalg/vector.ts";
import { isSamplerName } from "../../../problem/diffusion.ts";
import { useBridgeProblem, useSimulation } from "../../foundation/state/run.ts";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { Rule } from "../../views/charts/Rule.tsx";
import type { Series } from "../../views/charts/series.ts";

const EVALUATIONS = [2, 4, 8, 16, 32, 64];
const THROTTLE_MILLISECONDS = 400;
const TERM = {
  label: "Sample error",
  meaning:
    "How much the samples around each ending differ from that ending in position and shape, without guidance. It does not detect an ending that gets too many or too few samples. Even perfect samples have some error, because their number is finite.",
};

/** The error of every sampler against its number of evaluations of the denoiser. */
export function SamplerChart({ height, goal }: { readonly height: number; readonly goal?: number }): ReactNode {
  const problem = useBridgeProblem("current");
  const { integrator, steps, guidance } = useSimulation();
  const { result, stale, error } = useAnalysis(
    () => ({ label: "Comparing the samplers", problem, ask: (worker) => worker.samplerErrors(EVALUATIONS) }),
    [problem],
    THROTTLE_MILLISECONDS,
  );
  if (!result)
    return (
      <p className="placeholder" aria-busy={stale}>
        {stale ? "Comparing the samplers…" : error}
      </p>
    );
  const series = SAMPLERS.map(({ name, label }, tone): Series => ({
    name: label,
    tone,
    style: "beads",
    points: EVALUATIONS.map((x, n) => ({ x, y: result.errors[name][n] })),
  }));
  const title = guidance ? "Error without guidance" : TERM.label;
  const powers = [result.floor, ...Object.values(result.errors).flat()].map((y) => Math.log10(Math.max(y, 1e-12)));
  return (
    <Chart
      title={title}
      term={{ ...TERM, label: title }}
      xName="evaluations"
      xTicks={EVALUATIONS}
      logFrom={10 ** Math.floor(smallest(powers))}
      top={10 ** Math.ceil(largest(powers))}
      {...{ series, stale, height }}
    >
      {(x, y) => (
        <>
          <Rule {...{ x, y }} level={goal ?? result.floor} label={goal ? "goal" : "perfect samples"} />
          {isSamplerName(integrator) && <Rule {...{ x, y }} at={steps} label="now" />}
        </>
      )}
    </Chart>
  );
}
