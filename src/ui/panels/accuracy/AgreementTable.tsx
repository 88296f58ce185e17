import { Check, TriangleAlert } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import type { Agreement, Comparison } from "../../../math/checks/agreement.ts";
import { hasExactMarginal } from "../../../math/fields/guidance.ts";
import { integratorNamed } from "../../../math/integrators/index.ts";
import { hasStepError } from "../../../math/integrators/integrator.ts";
import { clamp } from "../../../math/linalg/vector.ts";
import { endOfLeg } from "../../../problem/edits/components.ts";
import { isSame } from "../../../problem/problem.ts";
import { isTimePlot, type Run } from "../../../render/frame.ts";
import { Section } from "../../foundation/controls/Row.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import { axisNames } from "../../foundation/geometry/projection.ts";
import { useOpening, useProblem, useTimeScale } from "../../foundation/state/document.ts";
import { useRun } from "../../foundation/state/run.ts";
import { requestSamples, useCloudSample, useStageStatus } from "../../foundation/state/stage-status.ts";
import { useView } from "../../foundation/state/view.ts";
import { componentMark } from "../../foundation/text/component-names.ts";
import { count, fieldText, fixed } from "../../foundation/text/format.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { GuidanceTable } from "./GuidanceTable.tsx";

type Checked = Agreement & { readonly run: Run; readonly time: number; readonly particles: number };
type Line = Comparison & { readonly name: string };

const NEEDS_PARTICLES =
  "This tab checks the particles on the stage, but none are shown. Switch on Particles under Layers.";
const AWAITS_PATHS =
  "The particles' paths are still being computed, so they cannot be checked yet. Pause the clock to let them catch up. The exact sampler with a few steps is quickest.";

/**
 * The half-width of the noise band, in standard errors. A table with more rows is more likely to have an outlier by
 * chance, so its band is wider.
 */
const bandFor = (rows: number): number => (rows <= 10 ? 3 : 4);

/**
 * The error in standard errors. The small extra terms keep float32 rounding from counting as an error when the cloud is
 * a single point, whose standard error is zero.
 */
const scoreOf = ({ exact, measured, standardError }: Comparison): number =>
  (measured - exact) / (standardError + 1e-7 * Math.abs(exact) + 1e-12);

function linesOf({ means, covariances, weights, overlap, run, leg }: Checked, names: readonly string[]): Line[] {
  const end = endOfLeg(run.problem, leg);
  return [
    ...means.map((line, i) => ({ ...line, name: `Mean ${names[i]}` })),
    ...covariances.map((line) => ({
      ...line,
      name: line.row === line.column ? `Variance ${names[line.row]}` : "Covariance",
    })),
    ...weights.map((line, k) => ({ ...line, name: `Weight ${componentMark(end, k)}` })),
    ...(overlap ? [{ ...overlap, name: "Overlap" }] : []),
  ];
}

export function AgreementTable(): ReactNode {
  // Only the stage view samples the particles. In any other view, the last sample may be from before an edit.
  const onStage = useView((view) => view.mode === "stage");
  const opening = useOpening();
  const sample = useCloudSample(({ sample }) => (onStage && sample?.opening === opening ? sample : null));
  const present = useRun("current");
  const objective = useProblem((problem) => problem.objective);
  const axes = useView((view) => view.axes);
  const showsDraws = useStageStatus((status) => status.current.showsDraws);
  useEffect(requestSamples, []);
  const { result, error, stale } = useAnalysis(() => {
    if (!sample || !hasExactMarginal(sample.run.guidance)) return null;
    const { run, time, particles, positions } = sample;
    return {
      label: "Measuring the particles",
      problem: run.problem,
      ask: async (worker) => ({
        ...(await worker.agreement(time, positions, isTimePlot(axes) ? [[1]] : axes, objective, run.guidance)),
        time,
        run,
        particles,
      }),
    };
  }, [sample, axes, objective]);

  if (!hasExactMarginal(present.guidance))
    return (
      <Section term="agreement">
        <p className="note">
          At this guidance weight there is no exact density to check the particles against. The table compares them with
          the guided class instead.
        </p>
        <GuidanceTable />
      </Section>
    );
  return (
    <Section term="agreement">
      {result ? (
        <Verdict checked={result} stale={stale} outdated={!isSame(result.run, present)} />
      ) : (
        <p className="note" aria-busy={stale}>
          {stale ? "Measuring…" : (error ?? (showsDraws ? AWAITS_PATHS : NEEDS_PARTICLES))}
        </p>
      )}
    </Section>
  );
}

interface VerdictProps {
  readonly checked: Checked;
  /**
   * Whether a newer sample is being measured. The table is not faded for that, because it states the time that it
   * shows.
   */
  readonly stale: boolean;
  /** Whether the problem or the simulation settings have changed since the sample was taken. */
  readonly outdated: boolean;
}

function Verdict({ checked, stale, outdated }: VerdictProps): ReactNode {
  const names = axisNames(
    useView((view) => view.axes),
    useProblem((problem) => problem.coordinates),
  );
  const { textOf } = useTimeScale();
  const lines = linesOf(checked, names.slice(-checked.means.length));
  const band = bandFor(lines.length);
  const worst = Math.max(...lines.map((line) => Math.abs(scoreOf(line))));
  const outside =
    hasStepError(integratorNamed(checked.run.integrator)) && worst > band + 1
      ? "The time steps are too coarse. Use more steps."
      : "Outside the noise band. Try a new seed to rule out chance.";
  return (
    <>
      <p className={`verdict ${worst > band ? "bad" : "good"} ${staleClass(outdated)}`}>
        {worst > band ? <TriangleAlert aria-hidden /> : <Check aria-hidden />}
        {worst > band ? outside : "All within sampling noise."}
      </p>
      <Table
        className={`readout agreement ${staleClass(outdated)}`}
        aria-label="Particles against exact"
        aria-busy={stale}
        data-time={checked.time}
        columns={[textOf(checked.time), "Exact", "Particles", "Noise band"]}
        rows={lines.map((line) => [
          line.name,
          fixed(line.exact, 4),
          fixed(line.measured, 4),
          <Gauge score={scoreOf(line)} band={band} standardError={line.standardError} />,
        ])}
      />
      <p className="note">
        The noise band is ±{band} standard errors of {count(checked.count)} perfect samples. The check covers only this
        time and the coordinates on the stage. It does not check which start leads to which end.
        {checked.count < checked.particles &&
          ` The table uses the first ${count(checked.count)} of ${count(checked.particles)} particles.`}
      </p>
    </>
  );
}

function Gauge({ score, band, standardError }: { score: number; band: number; standardError: number }): ReactNode {
  const text = `${fixed(score, 1)} standard errors of ${fieldText(standardError, 2)}`;
  return (
    <span className={`gauge ${Math.abs(score) > band ? "bad" : ""}`} role="img" aria-label={text} title={text}>
      <i style={{ left: `${50 + 25 * clamp(score / band, -1.85, 1.85)}%` }} />
    </span>
  );
}
